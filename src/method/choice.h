/* Which method a sum gets. The choice depends on the sum_spec alone, and not on its threads. */
#ifndef HANKEL_METHOD_CHOICE_H
#define HANKEL_METHOD_CHOICE_H

#include "method/method.h"

const method *method_choose(const sum_spec *spec, hankel_method wanted);

#endif
