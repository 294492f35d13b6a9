! SPDX-License-Identifier: GPL-2.0 OR MIT
! The draws, skips and shuffles, against the C calls of reference.c.
program draws
   use, intrinsic :: iso_c_binding
   use, intrinsic :: iso_fortran_env
   use wallace
   implicit none

   interface
      subroutine reference(state, name, whole, bytes, values, given, samples, count) bind(c)
         import
         character(kind=c_char) :: state(*), name(*)
         integer(c_int), value :: whole, bytes, given, count
         real(c_double), intent(in) :: values(*)
         type(*) :: samples(*)
      end subroutine
   end interface

   ! More than one of the library's batches.
   integer, parameter :: n = 1500
   real(real64), parameter :: none(0) = 0
   type(wallace_generator) :: g
   ! Of the generator in C, which goes in step with g.
   character(320, c_char) :: state
   character(:), allocatable :: first_state
   character(200) :: why
   integer :: stat

   call g%init(3, seed=42)
   call g%save(first_state)
   state = first_state//c_null_char

   call reals("UNIFORM", wallace_uniform, [0.1d0, 2.7d0])
   call reals("NORMAL", wallace_normal, [0.1d0, 2.7d0])
   call reals("INTERVAL", wallace_interval, [0.1d0, 2.7d0])
   call reals("LOGNORMAL", wallace_lognormal, [0.1d0, 2.7d0])
   call reals("GAMMA", wallace_gamma, [0.1d0, 2.7d0])
   call reals("CHI_SQUARED", wallace_chi_squared, [2.7d0])
   call reals("NONCENTRAL_CHI_SQUARED", wallace_noncentral_chi_squared, [0.1d0, 2.7d0])
   call reals("STUDENT_T", wallace_student_t, [2.7d0])
   call reals("BETA", wallace_beta, [0.1d0, 2.7d0])
   call reals("TRUNCATED_NORMAL", wallace_truncated_normal, [0.1d0, 2.7d0, -1d0, 2d0])
   call counts("POISSON", wallace_poisson, [12.3d0])
   call counts("BINOMIAL", wallace_binomial, [100d0, 0.25d0])
   call integers()
   call rows()
   call orders()
   call refusals()

contains

   ! The promise is kept, and the two generators are still in step.
   subroutine expect(kept, promise)
      logical, intent(in) :: kept
      character(*), intent(in) :: promise
      character(:), allocatable :: text

      call g%save(text)
      if (.not. kept) error stop promise
      if (index(state, text//c_null_char) /= 1) error stop "out of step: "//promise
   end subroutine

   function next_reals(name, bytes, values, count) result(x)
      character(*), intent(in) :: name
      integer, intent(in) :: bytes, count
      real(real64), intent(in) :: values(:)
      real(real64) :: x(count)
      real(real32) :: narrow(count)

      if (bytes == 8) call reference(state, name//c_null_char, 0, 8, values, size(values), x, count)
      if (bytes == 4) call reference(state, name//c_null_char, 0, 4, values, size(values), narrow, count)
      if (bytes == 4) x = narrow
   end function

   ! An integer's value does not depend on its kind.
   function next_integers(name, values, count) result(x)
      character(*), intent(in) :: name
      real(real64), intent(in) :: values(:)
      integer, intent(in) :: count
      integer(int64) :: x(count)

      call reference(state, name//c_null_char, 1, 8, values, size(values), x, count)
   end function

   logical function same(a, b)
      real(real64), intent(in) :: a(:), b(:)

      same = all(abs(a - b) <= 0)
   end function

   ! A column for each parameter, in which the samples take three multiples of its value by turns.
   function varied(values)
      real(real64), intent(in) :: values(:)
      real(real64) :: varied(n, size(values))
      integer :: i

      do i = 1, n
         varied(i, :) = values*(1 + mod(i, 3))
      end do
   end function

   subroutine reals(name, draw, values)
      character(*), intent(in) :: name
      integer, intent(in) :: draw
      real(real64), intent(in) :: values(:)
      real(real64) :: want(n), x(n), cube(10, 15, 10), table(n, size(values)), spaced(2, n*size(values))
      real(real32) :: narrow(n)
      integer :: i

      want = next_reals(name, 8, values, n)
      do i = 1, n
         call g%fill(x(i), draw, values)
      end do
      call expect(same(x, want), name//" one by one")
      want = next_reals(name, 8, values, n)
      call g%fill(cube, draw, values, threads=2)
      call expect(same([cube], want), name//" in bulk")
      want = next_reals(name, 4, values, n)
      call g%fill(narrow, draw, values)
      call expect(same(real(narrow, real64), want), name//" in real32")

      table = varied(values)
      do i = 1, n
         want(i:i) = next_reals(name, 8, table(i, :), 1)
      end do
      spaced(2, :) = [table]
      call g%fill(cube, draw, spaced(2, :))
      call expect(same([cube], want), name//" with a section of parameters")

      want = next_reals(name, 8, values, n)
      call g%skip(draw, n)
      want = next_reals(name, 4, values, n)
      call g%skip(draw, int(n, int64), kind=real32, stat=stat)
      call expect(stat == 0, name//" skipped")
   end subroutine

   subroutine counts(name, draw, values)
      character(*), intent(in) :: name
      integer, intent(in) :: draw
      real(real64), intent(in) :: values(:)
      real(real64) :: table(n, size(values))
      integer(int64) :: want(n), x(n)
      integer(int32) :: narrow(2, 50, 30)
      integer :: i

      want = next_integers(name, values, n)
      do i = 1, n
         call g%fill(x(i), draw, values)
      end do
      call expect(all(x == want), name//" one by one")
      want = next_integers(name, values, n)
      narrow = -1
      call g%fill(narrow(2, :, :), draw, values)
      call expect(all([narrow(2, :, :)] == want) .and. all(narrow(1, :, :) == -1), name//" in a section")

      table = varied(values)
      do i = 1, n
         want(i:i) = next_integers(name, table(i, :), 1)
      end do
      call g%fill(x, draw, [table])
      call expect(all(x == want), name//" with arrays of parameters")

      want = next_integers(name, values, n)
      call g%skip(draw, n, stat=stat)
      call expect(stat == 0, name//" skipped")
   end subroutine

   subroutine integers()
      integer(int64), parameter :: far = huge(1_int64) - 6
      integer(int64) :: want(n), x(n)
      integer(int32) :: narrow(n), die
      integer :: i

      want = next_integers("INTEGERS", [1d0, 6d0], n)
      call g%fill(die, wallace_integers, bounds=[1, 6])
      call g%fill(narrow(2:), wallace_integers, bounds=[1, 6])
      call expect(die == want(1) .and. all(narrow(2:) == want(2:)), "dice")
      want = next_integers("INTEGERS", [1d0, 6d0], n)
      call g%fill(x, wallace_integers, bounds=[far + 1, far + 6])
      call expect(all(x == far + want), "bounds that no real tells apart")
      do i = 1, n
         want(i:i) = next_integers("INTEGERS", real([-i, 2*i], real64), 1)
      end do
      call g%fill(narrow, wallace_integers, bounds=[(-i, i=1, n), (2*i, i=1, n)])
      call expect(all(narrow == want), "arrays of bounds")
   end subroutine

   subroutine rows()
      type kind_of_share
         real(real64) :: alpha, other
      end type
      type(kind_of_share), target :: kinds(3)
      real(real64), pointer :: alpha(:)
      real(real64) :: want(n), x(6, n/3)

      kinds = [kind_of_share(0.5, -1), kind_of_share(2, -1), kind_of_share(7, -1)]
      alpha => kinds%alpha
      want = next_reals("DIRICHLET", 8, [0.5d0, 2d0, 7d0], n)
      x = 0
      call g%fill(x(5:1:-2, :), wallace_dirichlet, alpha)
      call expect(same([x(5:1:-2, :)], want) .and. all(x(2::2, :) <= 0), "Dirichlet's rows in a section")
      want(:3) = next_reals("DIRICHLET", 8, [0.5d0, 2d0, 7d0], 3)
      call g%fill(x(1, :3), wallace_dirichlet, kinds%alpha)
      call expect(same(x(1, :3), want(:3)), "one row")
   end subroutine

   subroutine orders()
      integer(int64) :: want(n), wide(n)
      integer(int32) :: narrow(2, n)
      real(real64) :: x(2, n)
      real(real32) :: short(n)
      integer :: i

      want = next_integers("PERMUTATION", none, n)
      narrow = -1
      call g%fill(narrow(2, n:1:-1), wallace_permutation)
      call expect(all(narrow(2, n:1:-1) == want) .and. all(narrow(1, :) == -1), "a permutation in a section")

      wide = [(i, i=0, n - 1)]
      narrow(2, :) = int(wide, int32)
      x = real(narrow, real64)
      short = real(wide, real32)
      want = next_integers("PERMUTATION", none, n)
      call g%shuffle(wide)
      call expect(all(wide == want), "a shuffle of int64")
      want = next_integers("PERMUTATION", none, n)
      call g%shuffle(narrow(2, :))
      call expect(all(narrow(2, :) == want) .and. all(narrow(1, :) == -1), "of a section of int32")
      want = next_integers("PERMUTATION", none, n)
      call g%shuffle(x(2, :))
      call expect(all(nint(x(2, :)) == want) .and. all(x(1, :) < 0), "of a section of real64")
      want = next_integers("PERMUTATION", none, n)
      call g%shuffle(short)
      call expect(all(nint(short) == want), "of real32")
      want = next_integers("PERMUTATION", none, n)
      call g%skip(wallace_permutation, n)
      call g%shuffle(short(:0))
      call g%fill(wide(:0), wallace_poisson, none, stat=stat)
      call expect(stat == 0, "empty arrays take nothing")
   end subroutine

   subroutine refused(words)
      character(*), intent(in) :: words

      call expect(stat > 0 .and. index(why, words) > 0, "no failure that says: "//words)
      why = ""
   end subroutine

   subroutine refusals()
      real(real64) :: x(3)
      integer :: k(3)

      call g%fill(x, wallace_gamma, [-1d0, 1d0], stat=stat, errmsg=why)
      call refused("shape")
      call g%fill(x, wallace_gamma, [1d0], stat=stat, errmsg=why)
      call refused("2 parameter")
      call g%fill(x, wallace_gamma, stat=stat, errmsg=why)
      call refused("needs its parameters")
      call g%fill(x, wallace_poisson, [1d0], stat=stat, errmsg=why)
      call refused("integers")
      call g%fill(k, wallace_gamma, [1d0, 1d0], stat=stat, errmsg=why)
      call refused("f32 or f64")
      call g%fill(k, wallace_uniform, stat=stat, errmsg=why)
      call refused("f32 or f64")
      call g%fill(k, wallace_poisson, [1d0, 2d0], stat=stat, errmsg=why)
      call refused("every sample")
      call g%fill(k, wallace_poisson, [1d0, 2d0, -3d0], stat=stat, errmsg=why)
      call refused("negative")
      call g%fill(k, wallace_poisson, [3d9], stat=stat, errmsg=why)
      call refused("greatest integer")
      call g%fill(k, wallace_binomial, [2.5d0, 0.5d0], stat=stat, errmsg=why)
      call refused("trials")
      call g%fill(k, wallace_binomial, [1d0, 2d0, 2.5d0, 0.5d0, 0.5d0, 0.5d0], stat=stat, errmsg=why)
      call refused("trials")
      call g%fill(k, wallace_integers, [1d0, 6d0], stat=stat, errmsg=why)
      call refused("bounds=")
      call g%fill(k, wallace_poisson, bounds=[1, 6], stat=stat, errmsg=why)
      call refused("bounds=")
      call g%fill(k, wallace_integers, bounds=[6, 1], stat=stat, errmsg=why)
      call refused("below")
      call g%fill(k, wallace_permutation, [1d0], stat=stat, errmsg=why)
      call refused("0 parameter")
      call g%fill(x, wallace_dirichlet, [1d0, 1d0], stat=stat, errmsg=why)
      call refused("rows")
      call g%fill(x, wallace_dirichlet, none, stat=stat, errmsg=why)
      call refused("rows")
      call g%fill(x, 99, stat=stat, errmsg=why)
      call refused("unknown")
      call g%skip(wallace_gamma, -1, stat=stat, errmsg=why)
      call refused("count")
      call g%skip(wallace_gamma, 1.0, stat=stat, errmsg=why)
      call refused("count")
      call g%skip(wallace_uniform, 1, kind=3, stat=stat, errmsg=why)
      call refused("f32 or f64")
   end subroutine

end program
