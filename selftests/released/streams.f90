! SPDX-License-Identifier: GPL-2.0 OR MIT
! Prints what release 1.1's stream type does at the edges that its own tests left out.
program streams
   use, intrinsic :: iso_fortran_env, only: int64, real32, real64
   use wallace
   implicit none

   type model
      type(wallace_stream) :: noise
   end type
   type(wallace_stream) :: s
   type(model) :: models(2)
   real(real64) :: x(300), deep(1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2)
   real(real32) :: narrow(3)
   integer(int64) :: at
   integer :: i, stat

   ! A copy names the same stream, however many others come and go.
   call s%open(wallace_normal, seed=-1_int64, stream=-2_int64)
   models = model(s)
   do i = 1, 300000
      call come_and_go()
   end do
   do i = 1, 4
      call models(1 + mod(i, 2))%noise%fill(x(:i**4))
      call s%fill(x(2), 0.1d0, 3d0)
      call s%tell(at)
      print *, at, x(:2)
   end do
   call models(1)%noise%seek(7_int64)
   call s%fill(deep)
   print *, deep

   call s%open(wallace_uniform, seed=1_int64)
   call s%seek(2_int64**59 + 1, stat)
   call s%seek(2_int64**59)
   call s%fill(x, mean=-1d0, sigma=3d0)
   call s%tell(at)
   print *, stat, at, x(::100)
   do i = wallace_uniform, wallace_exponential
      call s%open(i, seed=1_int64, kind=real32)
      call s%seek(2_int64**60)
      call s%fill(narrow, mean=0.1, sigma=3.0)
      call s%tell(at)
      print *, at, narrow
   end do
   call s%open(wallace_normal, stream=1_int64, stat=stat)
   print *, stat
   call open_with()

contains

   subroutine come_and_go()
      type(wallace_stream) :: other

      call other%open(wallace_uniform, seed=1_int64)
      call other%close()
   end subroutine

   subroutine open_with(seed, stream)
      integer(int64), intent(in), optional :: seed, stream

      call s%open(wallace_normal, seed, stream)
      call s%tell(at, stat)
      print *, at, stat
   end subroutine

end program
