/* The member `residual` of each piecewise rule. */
#ifndef HANKEL_TABLE_RULE_PIECEWISE_RESIDUAL_H
#define HANKEL_TABLE_RULE_PIECEWISE_RESIDUAL_H

#include "table/rule/rule.h"

residual_finder spline_residual, linear_residual, trapezoid_residual;

#endif
