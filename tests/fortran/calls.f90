! Calls the library through each kind of conversion that the module makes, and prints "name: result".
program calls
    use hankel
    implicit none
    integer, parameter :: dp = c_double
    integer(c_size_t), parameter :: rows = 41, one = 1, two = 2
    real(dp), allocatable, target :: r(:)
    real(dp), target :: k(2) = [0, 1]
    real(dp) :: f(rows, 2), out(2, 2), matrix(rows, 2), grid(3)
    complex(dp) :: complex_out(2), estimate(2)
    character(20) :: padded = "task"
    character(200) :: text
    character(5) :: short
    type(c_ptr) :: problem, plan
    type(hankel_report) :: report
    type(hankel_advice) :: notes(HANKEL_MAX_NOTES)
    integer(c_size_t) :: i, length, count

    call show("versions", hankel_version() // " " // hankel_fftw_version() // " " // &
        hankel_gsl_version() // " " // hankel_instruction_set())
    call show("names", hankel_method_name(HANKEL_DIRECT) // " " // &
        hankel_cause_name(HANKEL_NOTE_GAP))
    call show("status", hankel_status_text(HANKEL_NOT_FINITE))

    problem = hankel_problem_create()
    call show("fault", hankel_problem_fault(problem))
    call expect(hankel_problem_set_number(problem, "size  ", 3.0_dp))
    call show("no fault", hankel_problem_fault(problem))
    call expect(hankel_grid(problem, k=grid))
    print *, "k:", grid

    call expect(hankel_problem_set(problem, "rule", "simpson"), HANKEL_INVALID)
    length = hankel_setting_fault("rule ", "simpson ", text)
    call show("bad word", trim(text))
    print *, "its length:", length
    length = hankel_setting_fault("colour", text=text)
    call show("bad name", trim(text))
    length = hankel_setting_fault("colour", text=short)
    call show("short", short)
    length = hankel_setting_fault("colour", text=short, capacity=two)
    call show("capacity", short)

    ! The unit disc and twice that, as two columns. They end at a constant, which gets a note.
    r = [(real(i, dp) / (rows - 1), i = 0, rows - 1)]
    f = spread([1.0_dp, 2.0_dp], 1, rows)
    call expect(hankel_problem_set(problem, padded, "transform   "))
    call expect(hankel_problem_set_array(problem, "points", r, rows))
    call expect(hankel_problem_set_array(problem, "at", k, rows), HANKEL_INVALID)
    call expect(hankel_problem_set_array(problem, "at", k, two))
    call expect(hankel_plan_create(plan, problem))
    call hankel_problem_destroy(problem)

    call expect(hankel_execute(plan, f, out, two))
    print *, "discs:", out
    call expect(hankel_plan_matrix(plan, matrix))
    print *, "by the matrix:", matmul(transpose(matrix), f)
    call expect(hankel_execute_complex(plan, cmplx(f(:, 1), f(:, 2), dp), complex_out, one))
    print *, "as complex:", real(complex_out), aimag(complex_out)
    call expect(hankel_estimate(plan, f, out, two))
    call expect(hankel_estimate_complex(plan, cmplx(f(:, 1), f(:, 2), dp), estimate, one))
    print *, "estimates:", out, real(estimate), aimag(estimate)

    call expect(hankel_execute(plan, f, out, two))
    call expect(hankel_check(plan, f, out, two, two, report))
    print *, "report:", report%rows_checked, report%passed
    call expect(hankel_advise(plan, f, out, columns=two, notes=notes, count=count))
    call show("cure", hankel_string(notes(1)%cure(1)%name))
    length = hankel_plan_explain(plan, text)
    call show("explained", text(:index(text, " = ") - 1))
    call hankel_plan_destroy(plan)
    deallocate(r)
contains
    subroutine show(name, string)
        character(*), intent(in) :: name, string
        print '(4a)', name, ": <", string, ">"
    end subroutine

    subroutine expect(status, failure)
        integer(c_int), intent(in) :: status
        integer(c_int), intent(in), optional :: failure
        if (present(failure)) then
            if (status /= failure) error stop "a call should have failed"
        else if (status /= HANKEL_OK) then
            error stop hankel_status_text(status)
        end if
    end subroutine
end program
