! SPDX-License-Identifier: GPL-2.0 OR MIT
! A fill sets exactly the elements that it is given, in their order. FILL is one of the three below.
#define STREAM(x) call s%fill(x)
#define GENERATOR(x) call g%fill(x, wallace_normal)
#define DRAW(x) call g%fill(x, wallace_student_t, [3d0])
! Not by reshape(), which gfortran's optimiser gets wrong for z%im.
#define CHECK(x) call start(); FILL(x); got = all_values(); call start(); x = unpack(want, x < 1, x); call compare(__LINE__)
program sections
   use wallace
   implicit none

   type particle
      real(KIND) :: mass, speed
      integer :: id
   end type
   type(wallace_stream) :: s
   type(wallace_generator) :: g
   real(KIND) :: want(100), got(42)
   real(KIND), target :: a(3, 4, 2)
   complex(KIND), target :: z(3, 2)
   type(particle), target :: p(3)
   real(KIND), pointer :: q(:)

   call start()
   FILL(want)
   CHECK(a)
   CHECK(a(2, :, 1))
   CHECK(a(2:2, :, :))
   CHECK(a(3:1:-1, 4:1:-2, 2))
   CHECK(a(:, 2:1, :))
   CHECK(a(3:1:2, 1, 1))
   CHECK(a(3:1, 2:0, 1))
   CHECK(z%im)
   CHECK(z%re)
   CHECK(p%speed)
   q => p%speed
   CHECK(q)
   q => a(1, 4:1:-1, 2)
   CHECK(q)
   associate (row => a(2, :, 1), plane => a(:, 3, :), speeds => p%speed)
      CHECK(row)
      CHECK(plane)
      CHECK(speeds)
   end associate
   call through_a_dummy(a(3, ::3, :), z(2, :))

contains

   subroutine through_a_dummy(x, w)
      real(KIND), target :: x(:, :)
      complex(KIND), target :: w(:)

      CHECK(x)
      CHECK(w%im)
   end subroutine

   subroutine start()
      call s%open(wallace_normal, seed=42, kind=KIND)
      call g%init(2, seed=42)
      a = 0
      z = 0
      p = particle(0, 0, 7)
   end subroutine

   function all_values()
      real(KIND) :: all_values(42)

      if (any(p%id /= 7)) error stop "a neighbouring component was overwritten"
      all_values = [a, real(z), aimag(z), p%mass, p%speed]
   end function

   subroutine compare(line)
      integer, intent(in) :: line

      if (any(abs(got - all_values()) > 0)) error stop line
   end subroutine

end program
