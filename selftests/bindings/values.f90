! SPDX-License-Identifier: GPL-2.0 OR MIT
! The generator as a value, streams that are copied or left open, and seeds of each kind.
program values
   use, intrinsic :: iso_fortran_env
   use wallace
   implicit none

   real(real64) :: want(4), x(4)
   character(200) :: why
   integer :: stat

   call the_generator()
   call seeds()
   call seed_files()
   call stale_copies()
   call streams_left_open()

contains

   subroutine expect(kept, promise)
      logical, intent(in) :: kept
      character(*), intent(in) :: promise

      if (.not. kept) error stop promise
   end subroutine

   logical function same(a, b)
      real(real64), intent(in) :: a(:), b(:)

      same = .not. any(abs(a - b) > 0)
   end function

   subroutine the_generator()
      type(wallace_generator) :: g, copy
      type(wallace_stream) :: s
      real(real64), allocatable :: one(:), two(:)
      character(:), allocatable :: text
      integer(int64) :: at

      call g%fill(x, wallace_normal, stat=stat, errmsg=why)
      call expect(stat > 0 .and. index(why, "set up") > 0, "a generator must be set up")
      call g%init(0, stat=stat, errmsg=why)
      call expect(stat > 0 .and. index(why, "version") > 0, "there is no version 0")

      call s%open(wallace_normal, seed=42, stream=7)
      call s%fill(want, 170d0, 8d0)
      call g%init(2, seed=42, stream=7)
      copy = g
      call g%fill(x, wallace_normal, [170d0, 8d0])
      call expect(same(x, want), "a generator gives a stream's samples")
      call copy%fill(x, wallace_normal, [170d0, 8d0])
      call expect(same(x, want), "a copy goes on by itself")

      call g%fill(x, wallace_normal, [0d0, -1d0], stat=stat)
      call expect(stat > 0, "a negative sigma is refused")
      call g%fill(x, wallace_normal, [1d0], stat=stat)
      call expect(stat > 0, "so is a missing parameter")
      call g%restore("wallace-generator/1 seed", stat)
      call expect(stat > 0, "and a state that is cut short")
      call g%tell(wallace_normal, at)
      call expect(at == 4, "none of them moves the generator")

      allocate (one(2**21), two(2**21))
      call g%save(text)
      call g%fill(one, wallace_exponential)
      call copy%restore(text//"  ")
      call copy%fill(two, wallace_exponential, threads=2)
      call expect(same(one, two), "a state resumes, and threads change no sample")
      call g%seek(wallace_exponential, 5_int64)
      call g%fill(x, wallace_exponential)
      call expect(same(x, one(6:9)), "a seek is exact")
   end subroutine

   subroutine seeds()
      integer, parameter :: widest = integer_kinds(size(integer_kinds))
      type(wallace_stream) :: s

      call s%open(wallace_normal, seed=-42_int64, stream=3_int64)
      call s%fill(want)
      call seed_gives_them(-42_int8, 3_int16)
      call seed_gives_them(-42_int16, 3)
      call seed_gives_them(-42, 3_widest)
      call seed_gives_them(-42_widest, 3_int8)
      call s%open(wallace_normal, seed=1.5, stat=stat)
      call expect(stat > 0, "a real is no seed")
      call s%open(wallace_normal, seed=huge(1_widest), stat=stat)
      call expect(stat > 0 .eqv. widest /= int64, "no seed loses its high bits")
   end subroutine

   subroutine seed_gives_them(seed, stream)
      class(*), intent(in) :: seed, stream
      type(wallace_stream) :: s

      call s%open(wallace_normal, seed, stream)
      call s%fill(x)
      call expect(same(x, want), "a seed means the same in any kind")
   end subroutine

   subroutine seed_files()
      type(wallace_generator) :: g
      integer :: unit

      open (newunit=unit, file="values.seed", action="write")
      write (unit, "(a)") repeat("0", 62)//"2a"
      close (unit)
      call g%init(3, seed=42, stream=7)
      call g%fill(want, wallace_uniform)
      call g%init_from_seed_file(3, "values.seed   ", stream=7)
      call g%init_from_seed_file(3, "absent.seed", stat=stat, errmsg=why)
      call expect(stat > 0 .and. index(why, "absent.seed") > 0, "a missing seed file is named")
      call g%fill(x, wallace_uniform)
      call expect(same(x, want), "a seed file means its number, and a failure changes nothing")
   end subroutine

   subroutine stale_copies()
      type(wallace_stream) :: s, copy, other
      integer(int64) :: at

      call s%open(wallace_normal, seed=1)
      copy = s
      call s%close()
      call other%open(wallace_uniform, seed=2)
      call copy%fill(x, stat=stat, errmsg=why)
      call expect(stat > 0 .and. index(why, "not open") > 0, "a copy is closed with its original")
      call copy%close()
      call other%tell(at)
      call expect(at == 0, "and cannot reach a later stream")
   end subroutine

   integer(int64) function resident_pages()
      integer :: unit

      open (newunit=unit, file="/proc/self/statm", action="read")
      read (unit, *) resident_pages, resident_pages
      close (unit)
   end function

   subroutine walk(path)
      integer, intent(in) :: path
      type(wallace_stream) :: s

      call s%open(wallace_uniform, seed=42, stream=path)
      call s%fill(x)
   end subroutine

   ! Many times what the table of shared positions holds.
   subroutine streams_left_open()
      type(wallace_stream) :: idle, busy, copy
      integer(int64) :: before, at
      integer :: path

      call idle%open(wallace_normal, seed=1)
      call idle%fill(want)
      call idle%seek(2_int64)
      call busy%open(wallace_normal, seed=2)
      copy = busy
      before = resident_pages()
      do path = 1, 1000000
         call walk(path)
         if (mod(path, 10000) == 0) call copy%fill(x)
      end do
      call expect(resident_pages() - before < 1200, "streams that are left open cost 4 MiB in all")
      call idle%fill(x(:2))
      call expect(same(x(:2), want(3:)), "an idle stream keeps its place")
      call busy%tell(at)
      call expect(at == 400, "a stream in use is still one with its copy")
   end subroutine

end program
