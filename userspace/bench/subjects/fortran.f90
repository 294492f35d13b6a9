! SPDX-License-Identifier: GPL-2.0 OR MIT
! The loops in Fortran that calls.cc offers.
module loops
   use, intrinsic :: iso_c_binding
   use wallace
   implicit none

   type(wallace_stream) :: streams(500, 3)
   integer :: opened(3) = 0, chosen

contains

   ! Chooses a distribution, and opens those of its streams that are not yet open.
   subroutine fortran_open(count, distribution) bind(c)
      integer(c_int), value :: count, distribution
      integer(c_int64_t) :: i

      chosen = distribution
      do i = opened(chosen) + 1, count
         call streams(i, chosen)%open(chosen, seed=1_c_int64_t, stream=i)
      end do
      opened(chosen) = max(opened(chosen), count)
   end subroutine

   subroutine fortran_fill(count, out, length, calls) bind(c)
      integer(c_int), value :: count, length
      real(c_double), intent(inout) :: out(length)
      integer(c_size_t), value :: calls
      integer(c_size_t) :: i

      do i = 1, calls
         if (length == 1) then
            call streams(1 + mod(int(i), count), chosen)%fill(out(1), 1d0, 3d0)
         else
            call streams(1 + mod(int(i), count), chosen)%fill(out, 1d0, 3d0)
         end if
      end do
   end subroutine

   subroutine fortran_open_for_one(out, calls) bind(c)
      real(c_double), intent(inout) :: out
      integer(c_size_t), value :: calls
      integer(c_int64_t), save :: path = 0
      type(wallace_stream) :: s
      integer(c_size_t) :: i

      do i = 1, calls
         path = path + 1
         call s%open(wallace_normal, seed=2_c_int64_t, stream=path)
         call s%fill(out)
         call s%close()
      end do
   end subroutine

   subroutine fortran_seek_for_one(out, calls) bind(c)
      real(c_double), intent(inout) :: out
      integer(c_size_t), value :: calls
      type(wallace_stream) :: s
      integer(c_int64_t) :: i

      call s%open(wallace_normal, seed=3_c_int64_t)
      do i = 1, calls
         call s%seek(254*i)
         call s%fill(out)
      end do
      call s%close()
   end subroutine

end module
