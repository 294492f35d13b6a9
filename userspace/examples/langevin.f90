! SPDX-License-Identifier: GPL-2.0 OR MIT
!
! Particles in a harmonic well, shaken by thermal noise. Their variance is checked
! against the formula for this scheme.
!
!   gfortran "$(pkg-config --variable=includedir wallace)/wallace.f90" langevin.f90 \
!      $(pkg-config --libs wallace)
program langevin
   use, intrinsic :: iso_fortran_env, only: real64
   use wallace
   implicit none

   integer, parameter :: particles = 20000, steps = 200
   real(real64), parameter :: dt = 0.05_real64, temperature = 1.5_real64
   ! Chance alone goes this far wrong once in 5 * 10^8 runs.
   real(real64), parameter :: errors_allowed = 6
   real(real64), allocatable :: x(:, :), kicks(:, :)
   real(real64) :: variance, exact, error
   type(wallace_generator) :: noise
   integer :: step

   allocate (x(3, particles), kicks(3, particles), source=0.0_real64)
   call noise%init(version=3, seed=42)
   do step = 1, steps
      call noise%fill(kicks, wallace_normal, [0.0_real64, sqrt(2*temperature*dt)])
      x = (1 - dt)*x + kicks
   end do

   variance = sum(x**2)/size(x)
   exact = temperature/(1 - dt/2)*(1 - (1 - dt)**(2*steps))
   error = exact*sqrt(2.0_real64/size(x))
   print "(3(a, f6.4))", "variance ", variance, " +- ", error, ", formula ", exact
   if (abs(variance - exact) > errors_allowed*error) error stop "they differ"
end program
