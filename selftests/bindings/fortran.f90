! SPDX-License-Identifier: GPL-2.0 OR MIT
! Usage: fortran samples|errors|stop. The first writes what "run" compares with the command.
program fortran
   use, intrinsic :: iso_fortran_env, only: int64, real32, real64
   use wallace
   implicit none

   type(wallace_stream) :: s
   character(200) :: mode, why
   real(real64) :: x(2, 3), one, two
   real(real32) :: narrow(3)
   integer(int64) :: at
   integer :: stat, out

   call get_command_argument(1, mode)
   select case (mode)
   case ("samples")
      open (newunit=out, file="samples", access="stream", status="replace")
      call s%open(wallace_normal, seed=42_int64)
      call s%fill(x)
      call s%fill(one)
      write (out) x, one
      call s%fill(x(1, :))
      call s%fill(x(:, 1:0))
      write (out) x(1, :)
      call s%fill(x(2:1:-1, 1::2))
      write (out) x(2:1:-1, 1::2)
      call s%open(wallace_exponential, seed=42_int64, stream=7_int64, kind=real32)
      call s%seek(1000000000000_int64)
      call s%fill(narrow)
      write (out) narrow
      call s%open(wallace_uniform, seed=42_int64)
      call s%fill(x)
      write (out) x
   case ("errors")
      call s%fill(one, stat=stat, errmsg=why)
      call expect("not open")
      call s%open(wallace_normal)
      call s%tell(at, stat, why)
      call expect("seeded")
      call s%open(wallace_normal, seed=42_int64)
      call s%fill(one, stat=stat)
      if (stat /= 0) error stop "a success left stat set"
      call s%fill(x, sigma=-1d0, stat=stat, errmsg=why)
      call expect("negative")
      call s%fill(narrow, stat=stat, errmsg=why)
      call expect("another kind")
      call s%seek(-1_int64, stat, why)
      call expect("2^62")
      call s%open(9, stat=stat, errmsg=why)
      call expect("distribution")
      call s%open(wallace_normal, kind=3, stat=stat, errmsg=why)
      call expect("real32")
      call s%tell(at)
      if (at /= 1) error stop "a failure moved the stream"
      call s%seek(0_int64)
      call s%fill(two, mean=170d0, sigma=8d0)
      if (transfer(two, at) /= transfer(170 + 8*one, at)) error stop "not scaled"
   case ("stop")
      call s%open(wallace_normal)
      call s%fill(x, sigma=-1d0)
   end select
   call s%close()
   call s%close()

contains

   subroutine expect(words)
      character(*), intent(in) :: words

      if (stat <= 0 .or. index(why, words) == 0) error stop "no failure that says: "//words
   end subroutine

end program
