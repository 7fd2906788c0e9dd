! libhankel for Fortran 2018: the functions, constants and types of hankel.h, with the same names
! and arguments. hankel(3) is the reference. Compile this file with the program that uses it, since
! a compiled module suits one compiler only.
!
! A problem and a plan are each a type(c_ptr). Strings are Fortran's own. Where C takes NULL, leave
! the argument out.
module hankel
    use, intrinsic :: iso_c_binding
    implicit none

    ! Fortran ignores case, so the name HANKEL_VERSION is taken by the function.
    integer(c_int), parameter :: HANKEL_VERSION_NUMBER = 300

    real(c_double), parameter :: HANKEL_MAX_ORDER = 10000
    integer(c_int), parameter :: HANKEL_MAX_ORDER_COUNT = 1000000
    real(c_double), parameter :: HANKEL_MIN_EPSILON = 1e-15_c_double
    real(c_double), parameter :: HANKEL_MAX_EPSILON = 1e-1_c_double
    integer(c_size_t), parameter :: HANKEL_MAX_SIZE = 4000000000_c_size_t
    integer(c_int), parameter :: HANKEL_MAX_THREADS = 1024
    integer(c_int), parameter :: HANKEL_MIN_ESTIMATE_ROWS = 4
    real(c_double), parameter :: HANKEL_DEFAULT = -1e300_c_double
    real(c_double), parameter :: HANKEL_DEFAULT_MEMORY_LIMIT = 268435456
    integer(c_int), parameter :: HANKEL_MAX_NOTES = 16
    integer(c_int), parameter :: HANKEL_MAX_CURE = 6

    ! Each enumeration counts from 0.
    enum, bind(c) ! hankel_status
        enumerator :: HANKEL_OK, HANKEL_INVALID, HANKEL_UNSUPPORTED, HANKEL_NO_MEMORY, &
            HANKEL_NOT_FINITE, HANKEL_OVERFLOW, HANKEL_CANCELLED, HANKEL_LOW_TAIL_DIVERGES, &
            HANKEL_HIGH_TAIL_DIVERGES, HANKEL_TAIL_TOO_STEEP, HANKEL_NOT_LINEAR, &
            HANKEL_KERNEL_DIVERGES, HANKEL_NOT_REAL
    end enum
    enum, bind(c) ! hankel_task
        enumerator :: HANKEL_DHT, HANKEL_IDHT, HANKEL_SCHLOMILCH, HANKEL_FOURIER_BESSEL, &
            HANKEL_SUM, HANKEL_QDHT, HANKEL_IQDHT, HANKEL_TRANSFORM, HANKEL_ABEL, HANKEL_IABEL
    end enum
    enum, bind(c) ! hankel_method
        enumerator :: HANKEL_AUTO, HANKEL_MULTILEVEL, HANKEL_TOWNSEND, HANKEL_DIRECT
    end enum
    enum, bind(c) ! hankel_convention
        enumerator :: HANKEL_ANGULAR, HANKEL_CYCLES, HANKEL_FOURIER, HANKEL_INVERSE_FOURIER
    end enum
    enum, bind(c) ! hankel_rule
        enumerator :: HANKEL_SPLINE, HANKEL_LINEAR, HANKEL_TRAPEZOID, HANKEL_LOG, HANKEL_RULE_AUTO
    end enum
    enum, bind(c) ! hankel_kernel
        enumerator :: HANKEL_BESSEL, HANKEL_TOPHAT, HANKEL_TOPHAT_SQUARED, HANKEL_GAUSSIAN, &
            HANKEL_GAUSSIAN_SQUARED, HANKEL_ONE_MINUS
    end enum
    enum, bind(c) ! hankel_boundary
        enumerator :: HANKEL_DIRICHLET, HANKEL_NEUMANN
    end enum
    enum, bind(c) ! hankel_tail_kind
        enumerator :: HANKEL_TAIL_UNSTATED, HANKEL_TAIL_ZERO, HANKEL_TAIL_EXPONENT, &
            HANKEL_TAIL_POWER, HANKEL_TAIL_ORIGIN, HANKEL_TAIL_AUTO
    end enum
    enum, bind(c) ! hankel_cause
        enumerator :: HANKEL_NOTE_GAP, HANKEL_NOTE_BASELINE, HANKEL_NOTE_SLOW_TAIL, &
            HANKEL_NOTE_RINGING, HANKEL_NOTE_COARSE, HANKEL_NOTE_TAILS_CHOSEN, &
            HANKEL_NOTE_STEPS_OVER, HANKEL_NOTE_ROWS_LOST, HANKEL_NOTE_TRUNCATED, &
            HANKEL_NOTE_ALIASED, HANKEL_NOTE_KERNEL
    end enum

    ! ---- What the library fills in. Indices count from 0, and hankel_string reads the text.

    type, bind(c) :: hankel_report
        integer(c_size_t) :: rows_checked, worst_row, worst_column
        real(c_double) :: max_abs_error, l1_norm, bound
        integer(c_int) :: passed
    end type

    type, bind(c) :: hankel_tail
        integer(c_int) :: kind
        real(c_double) :: exponent
    end type

    type, bind(c) :: hankel_choice
        integer(c_int) :: rule
        type(hankel_tail) :: low_tail, high_tail
        integer(c_int) :: status
    end type

    type, bind(c) :: hankel_note
        integer(c_int) :: cause
        integer(c_size_t) :: column
        real(c_double) :: share
        character(kind=c_char) :: cure(80), text(432)
    end type

    type, bind(c) :: hankel_setting
        character(kind=c_char) :: name(24), value(104)
    end type

    type, bind(c) :: hankel_advice
        integer(c_int) :: cause
        integer(c_size_t) :: column
        real(c_double) :: share
        integer(c_size_t) :: cure_count
        type(hankel_setting) :: cure(HANKEL_MAX_CURE)
        integer(c_size_t) :: cure_at
        character(kind=c_char) :: text(1024)
    end type

    ! ---- The functions that are called as they are

    interface
        type(c_ptr) function hankel_problem_create() bind(c)
            import
        end function
        subroutine hankel_problem_destroy(problem) bind(c)
            import
            type(c_ptr), value :: problem
        end subroutine
        real(c_double) function hankel_problem_memory(problem) bind(c)
            import
            type(c_ptr), value :: problem
        end function

        integer(c_int) function hankel_plan_create(plan, problem) bind(c)
            import
            type(c_ptr), intent(out) :: plan
            type(c_ptr), value :: problem
        end function
        subroutine hankel_plan_destroy(plan) bind(c)
            import
            type(c_ptr), value :: plan
        end subroutine
        integer(c_size_t) function hankel_plan_inputs(plan) bind(c)
            import
            type(c_ptr), value :: plan
        end function
        integer(c_size_t) function hankel_plan_outputs(plan) bind(c)
            import
            type(c_ptr), value :: plan
        end function
        integer(c_int) function hankel_plan_coordinates(plan, coordinates) bind(c)
            import
            type(c_ptr), value :: plan
            real(c_double), intent(out) :: coordinates(*)
        end function
        integer(c_int) function hankel_plan_method(plan) bind(c)
            import
            type(c_ptr), value :: plan
        end function
        ! In Fortran's order it is matrix(inputs, outputs).
        integer(c_int) function hankel_plan_matrix(plan, matrix) bind(c)
            import
            type(c_ptr), value :: plan
            real(c_double), intent(out) :: matrix(*)
        end function

        integer(c_int) function hankel_execute(plan, in, out, columns) bind(c)
            import
            type(c_ptr), value :: plan
            real(c_double), intent(in) :: in(*)
            real(c_double), intent(out) :: out(*)
            integer(c_size_t), value :: columns
        end function
        integer(c_int) function hankel_execute_complex(plan, in, out, columns) bind(c)
            import
            type(c_ptr), value :: plan
            complex(c_double_complex), intent(in) :: in(*)
            complex(c_double_complex), intent(out) :: out(*)
            integer(c_size_t), value :: columns
        end function

        integer(c_int) function hankel_execute_transpose(plan, in, out, columns) bind(c)
            import
            type(c_ptr), value :: plan
            real(c_double), intent(in) :: in(*)
            real(c_double), intent(out) :: out(*)
            integer(c_size_t), value :: columns
        end function
        integer(c_int) function hankel_execute_transpose_complex(plan, in, out, columns) bind(c)
            import
            type(c_ptr), value :: plan
            complex(c_double_complex), intent(in) :: in(*)
            complex(c_double_complex), intent(out) :: out(*)
            integer(c_size_t), value :: columns
        end function

        integer(c_int) function hankel_check(plan, in, out, columns, rows, report, errors) bind(c)
            import
            type(c_ptr), value :: plan
            real(c_double), intent(in) :: in(*), out(*)
            integer(c_size_t), value :: columns, rows
            type(hankel_report), intent(out) :: report
            real(c_double), intent(out), optional :: errors(*)
        end function
        integer(c_int) function hankel_check_complex(plan, in, out, columns, rows, report, errors) &
                bind(c)
            import
            type(c_ptr), value :: plan
            complex(c_double_complex), intent(in) :: in(*), out(*)
            integer(c_size_t), value :: columns, rows
            type(hankel_report), intent(out) :: report
            real(c_double), intent(out), optional :: errors(*)
        end function

        integer(c_int) function hankel_choose(plan, in, columns, choices) bind(c)
            import
            type(c_ptr), value :: plan
            real(c_double), intent(in) :: in(*)
            integer(c_size_t), value :: columns
            type(hankel_choice), intent(out) :: choices(*)
        end function
        integer(c_int) function hankel_choose_complex(plan, in, columns, choices) bind(c)
            import
            type(c_ptr), value :: plan
            complex(c_double_complex), intent(in) :: in(*)
            integer(c_size_t), value :: columns
            type(hankel_choice), intent(out) :: choices(*)
        end function

        integer(c_int) function hankel_deviation(plan, in, sigma, deviation, columns) bind(c)
            import
            type(c_ptr), value :: plan
            real(c_double), intent(in) :: in(*), sigma(*)
            real(c_double), intent(out) :: deviation(*)
            integer(c_size_t), value :: columns
        end function
        integer(c_int) function hankel_deviation_complex(plan, in, sigma, deviation, columns) &
                bind(c)
            import
            type(c_ptr), value :: plan
            complex(c_double_complex), intent(in) :: in(*), sigma(*)
            complex(c_double_complex), intent(out) :: deviation(*)
            integer(c_size_t), value :: columns
        end function

        integer(c_int) function hankel_estimate(plan, in, estimate, columns) bind(c)
            import
            type(c_ptr), value :: plan
            real(c_double), intent(in) :: in(*)
            real(c_double), intent(out) :: estimate(*)
            integer(c_size_t), value :: columns
        end function
        integer(c_int) function hankel_estimate_complex(plan, in, estimate, columns) bind(c)
            import
            type(c_ptr), value :: plan
            complex(c_double_complex), intent(in) :: in(*)
            complex(c_double_complex), intent(out) :: estimate(*)
            integer(c_size_t), value :: columns
        end function

        integer(c_int) function hankel_judge(plan, in, out, columns, notes, count) bind(c)
            import
            type(c_ptr), value :: plan
            real(c_double), intent(in) :: in(*), out(*)
            integer(c_size_t), value :: columns
            type(hankel_note), intent(out) :: notes(HANKEL_MAX_NOTES)
            integer(c_size_t), intent(out) :: count
        end function
        integer(c_int) function hankel_judge_complex(plan, in, out, columns, notes, count) bind(c)
            import
            type(c_ptr), value :: plan
            complex(c_double_complex), intent(in) :: in(*), out(*)
            integer(c_size_t), value :: columns
            type(hankel_note), intent(out) :: notes(HANKEL_MAX_NOTES)
            integer(c_size_t), intent(out) :: count
        end function

        integer(c_int) function hankel_advise(plan, in, out, deviation, columns, notes, count) &
                bind(c)
            import
            type(c_ptr), value :: plan
            real(c_double), intent(in) :: in(*), out(*)
            real(c_double), intent(in), optional :: deviation(*)
            integer(c_size_t), value :: columns
            type(hankel_advice), intent(out) :: notes(HANKEL_MAX_NOTES)
            integer(c_size_t), intent(out) :: count
        end function
        integer(c_int) function hankel_advise_complex(plan, in, out, deviation, columns, notes, &
                count) bind(c)
            import
            type(c_ptr), value :: plan
            complex(c_double_complex), intent(in) :: in(*), out(*)
            complex(c_double_complex), intent(in), optional :: deviation(*)
            integer(c_size_t), value :: columns
            type(hankel_advice), intent(out) :: notes(HANKEL_MAX_NOTES)
            integer(c_size_t), intent(out) :: count
        end function
        integer(c_int) function hankel_choice_advice(plan, choice, advice) bind(c)
            import
            type(c_ptr), value :: plan
            type(hankel_choice), intent(in) :: choice
            type(hankel_advice), intent(out) :: advice
        end function

        integer(c_int) function hankel_roots(order, count, roots) bind(c)
            import
            real(c_double), value :: order
            integer(c_size_t), value :: count
            real(c_double), intent(out) :: roots(*)
        end function
        integer(c_int) function hankel_slope_roots(order, count, roots) bind(c)
            import
            real(c_double), value :: order
            integer(c_size_t), value :: count
            real(c_double), intent(out) :: roots(*)
        end function
        integer(c_int) function hankel_grid(problem, r, k) bind(c)
            import
            type(c_ptr), value :: problem
            real(c_double), intent(out), optional :: r(*), k(*)
        end function
        integer(c_int) function hankel_grid_weights(problem, r_weights, k_weights) bind(c)
            import
            type(c_ptr), value :: problem
            real(c_double), intent(out), optional :: r_weights(*), k_weights(*)
        end function
    end interface

    private :: copy_until_null, take_string, pad

contains

    ! ---- The functions whose arguments need converting. In each, in_c is the library's own.

    integer(c_int) function hankel_problem_set(problem, name, text) result(status)
        type(c_ptr), value :: problem
        character(*), intent(in) :: name, text
        interface
            integer(c_int) function in_c(problem, name, text) bind(c, name="hankel_problem_set")
                import
                type(c_ptr), value :: problem
                character(kind=c_char), intent(in) :: name(*), text(*)
            end function
        end interface
        status = in_c(problem, trim(name) // c_null_char, trim(text) // c_null_char)
    end function

    integer(c_int) function hankel_problem_set_number(problem, name, value) result(status)
        type(c_ptr), value :: problem
        character(*), intent(in) :: name
        real(c_double), value :: value
        interface
            integer(c_int) function in_c(problem, name, value) &
                    bind(c, name="hankel_problem_set_number")
                import
                type(c_ptr), value :: problem
                character(kind=c_char), intent(in) :: name(*)
                real(c_double), value :: value
            end function
        end interface
        status = in_c(problem, trim(name) // c_null_char, value)
    end function

    ! The problem keeps the address of `values`. As a pointer, the argument must be a contiguous
    ! target: the compiler refuses what it would otherwise pass as a temporary copy.
    integer(c_int) function hankel_problem_set_array(problem, name, values, count) result(status)
        type(c_ptr), value :: problem
        character(*), intent(in) :: name
        real(c_double), pointer, contiguous, intent(in) :: values(:)
        integer(c_size_t), value :: count
        interface
            integer(c_int) function in_c(problem, name, values, count) &
                    bind(c, name="hankel_problem_set_array")
                import
                type(c_ptr), value :: problem
                character(kind=c_char), intent(in) :: name(*)
                real(c_double), intent(in), target :: values(*)
                integer(c_size_t), value :: count
            end function
        end interface
        status = HANKEL_INVALID
        if (.not. associated(values)) return
        if (count < 0 .or. count > size(values, kind=c_size_t)) return
        status = in_c(problem, trim(name) // c_null_char, values, count)
    end function

    integer(c_size_t) function hankel_setting_fault(name, value, text, capacity) result(length)
        character(*), intent(in) :: name
        character(*), intent(in), optional :: value
        character(*), intent(out) :: text
        integer(c_size_t), intent(in), optional :: capacity
        character(kind=c_char) :: buffer(len(text) + 1)
        interface
            integer(c_size_t) function in_c(name, value, text, capacity) &
                    bind(c, name="hankel_setting_fault")
                import
                character(kind=c_char), intent(in) :: name(*)
                character(kind=c_char), intent(in), optional :: value(*)
                character(kind=c_char), intent(out) :: text(*)
                integer(c_size_t), value :: capacity
            end function
        end interface
        if (present(value)) then
            length = in_c(trim(name) // c_null_char, trim(value) // c_null_char, buffer, &
                size(buffer, kind=c_size_t))
        else
            length = in_c(trim(name) // c_null_char, text=buffer, &
                capacity=size(buffer, kind=c_size_t))
        end if
        call pad(buffer, capacity, text)
    end function

    integer(c_size_t) function hankel_plan_explain(plan, text, capacity) result(length)
        type(c_ptr), value :: plan
        character(*), intent(out) :: text
        integer(c_size_t), intent(in), optional :: capacity
        character(kind=c_char) :: buffer(len(text) + 1)
        interface
            integer(c_size_t) function in_c(plan, text, capacity) &
                    bind(c, name="hankel_plan_explain")
                import
                type(c_ptr), value :: plan
                character(kind=c_char), intent(out) :: text(*)
                integer(c_size_t), value :: capacity
            end function
        end interface
        length = in_c(plan, buffer, size(buffer, kind=c_size_t))
        call pad(buffer, capacity, text)
    end function

    function hankel_problem_fault(problem) result(text)
        type(c_ptr), value :: problem
        character(:), allocatable :: text
        interface
            type(c_ptr) function in_c(problem) bind(c, name="hankel_problem_fault")
                import
                type(c_ptr), value :: problem
            end function
        end interface
        call take_string(in_c(problem), text)
    end function

    function hankel_status_text(status) result(text)
        integer(c_int), value :: status
        character(:), allocatable :: text
        interface
            type(c_ptr) function in_c(status) bind(c, name="hankel_status_text")
                import
                integer(c_int), value :: status
            end function
        end interface
        call take_string(in_c(status), text)
    end function

    function hankel_method_name(method) result(text)
        integer(c_int), value :: method
        character(:), allocatable :: text
        interface
            type(c_ptr) function in_c(method) bind(c, name="hankel_method_name")
                import
                integer(c_int), value :: method
            end function
        end interface
        call take_string(in_c(method), text)
    end function

    function hankel_cause_name(cause) result(text)
        integer(c_int), value :: cause
        character(:), allocatable :: text
        interface
            type(c_ptr) function in_c(cause) bind(c, name="hankel_cause_name")
                import
                integer(c_int), value :: cause
            end function
        end interface
        call take_string(in_c(cause), text)
    end function

    function hankel_version() result(text)
        character(:), allocatable :: text
        interface
            type(c_ptr) function in_c() bind(c, name="hankel_version")
                import
            end function
        end interface
        call take_string(in_c(), text)
    end function

    function hankel_fftw_version() result(text)
        character(:), allocatable :: text
        interface
            type(c_ptr) function in_c() bind(c, name="hankel_fftw_version")
                import
            end function
        end interface
        call take_string(in_c(), text)
    end function

    function hankel_gsl_version() result(text)
        character(:), allocatable :: text
        interface
            type(c_ptr) function in_c() bind(c, name="hankel_gsl_version")
                import
            end function
        end interface
        call take_string(in_c(), text)
    end function

    function hankel_instruction_set() result(text)
        character(:), allocatable :: text
        interface
            type(c_ptr) function in_c() bind(c, name="hankel_instruction_set")
                import
            end function
        end interface
        call take_string(in_c(), text)
    end function

    ! ---- Strings

    ! The text of a component such as note%text.
    pure function hankel_string(characters) result(text)
        character(kind=c_char), intent(in) :: characters(:)
        character(:), allocatable :: text
        call copy_until_null(characters, text)
    end function

    ! The module calls this in place of hankel_string, since gfortran keeps the length of a
    ! function's result in a static variable, which threads would share.
    pure subroutine copy_until_null(characters, text)
        character(kind=c_char), intent(in) :: characters(:)
        character(:), allocatable, intent(out) :: text
        character(size(characters)) :: whole
        whole = transfer(characters, whole)
        text = whole(:index(whole // c_null_char, c_null_char) - 1)
    end subroutine

    ! Copies a string of C's. NULL gives "".
    subroutine take_string(address, text)
        type(c_ptr), value :: address
        character(:), allocatable, intent(out) :: text
        character(kind=c_char), pointer :: characters(:)
        interface
            integer(c_size_t) function strlen(address) bind(c)
                import
                type(c_ptr), value :: address
            end function
        end interface
        text = ""
        if (.not. c_associated(address)) return
        call c_f_pointer(address, characters, [strlen(address) + 1])
        call copy_until_null(characters, text)
    end subroutine

    ! Fills `text` with at most `capacity` characters of C's string in `buffer`, and then blanks.
    subroutine pad(buffer, capacity, text)
        character(kind=c_char), intent(in) :: buffer(:)
        integer(c_size_t), intent(in), optional :: capacity
        character(*), intent(out) :: text
        character(:), allocatable :: written
        call copy_until_null(buffer, written)
        text = written
        if (present(capacity)) text(max(capacity, 0_c_size_t) + 1:) = ""
    end subroutine

end module
