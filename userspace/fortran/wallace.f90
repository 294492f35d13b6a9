! SPDX-License-Identifier: GPL-2.0 OR MIT
!
! libwallace for Fortran 2018. No two compilers share .mod files, so compile this
! with your program:
!
!   type(wallace_generator) :: g
!   call g%init(version=3, seed=42)
!   call g%fill(x, wallace_normal, [170d0, 8d0])
!   call g%fill(dice, wallace_integers, bounds=[1, 6])
!
! As in Fortran's own statements, a failure sets stat (to a positive errno) and
! errmsg, or stops the program if there is no stat.
module wallace
   use, intrinsic :: iso_c_binding
   use, intrinsic :: iso_fortran_env, only: int8, int16, int32, integer_kinds
   implicit none
   private

   integer, parameter, public :: wallace_uniform = 1, wallace_normal = 2, wallace_exponential = 3
   integer, parameter, public :: wallace_interval = 16, wallace_integers = 17, wallace_permutation = 18, &
      wallace_lognormal = 19, wallace_gamma = 20, wallace_chi_squared = 21, &
      wallace_noncentral_chi_squared = 22, wallace_student_t = 23, wallace_beta = 24, &
      wallace_dirichlet = 25, wallace_poisson = 26, wallace_binomial = 27, wallace_truncated_normal = 28
   integer, parameter :: f32 = c_float, f64 = c_double, i32 = c_int32_t, i64 = c_int64_t
   ! From <wallace_generator.h>, the library's units.h and <errno.h>.
   integer(c_int32_t), parameter :: format_f32 = 2, format_f64 = 3, format_i32 = 4, format_i64 = 16
   integer, parameter :: generator_bytes = 4352, unit_bytes = generator_bytes + 24
   integer, parameter :: state_chars = 320, parameters_max = 4
   integer(c_int), parameter :: einval = 22

   ! Every distribution from one seed. It is a plain value: a copy goes on by itself.
   type, public :: wallace_generator
      private
      integer(i64) :: c(generator_bytes/8) = 0
   contains
      procedure :: init, init_from_seed_file
      procedure :: skip, seek => seek_generator, tell => tell_generator, save, restore
      ! begin generator bindings
      procedure, private :: g_f32_0, g_f32_1, g_f32_2, g_f32_3, g_f32_4, g_f32_5, g_f32_6, g_f32_7, g_f64_0, g_f64_1, g_f64_2
      generic :: fill => g_f32_0, g_f32_1, g_f32_2, g_f32_3, g_f32_4, g_f32_5, g_f32_6, g_f32_7, g_f64_0, g_f64_1, g_f64_2
      procedure, private :: g_f64_3, g_f64_4, g_f64_5, g_f64_6, g_f64_7, g_i32_0, g_i32_1, g_i32_2, g_i32_3, g_i32_4, g_i32_5
      generic :: fill => g_f64_3, g_f64_4, g_f64_5, g_f64_6, g_f64_7, g_i32_0, g_i32_1, g_i32_2, g_i32_3, g_i32_4, g_i32_5
      procedure, private :: g_i32_6, g_i32_7, g_i64_0, g_i64_1, g_i64_2, g_i64_3, g_i64_4, g_i64_5, g_i64_6, g_i64_7
      generic :: fill => g_i32_6, g_i32_7, g_i64_0, g_i64_1, g_i64_2, g_i64_3, g_i64_4, g_i64_5, g_i64_6, g_i64_7
      procedure, private :: shuffle_f32, shuffle_f64, shuffle_i32, shuffle_i64
      generic :: shuffle => shuffle_f32, shuffle_f64, shuffle_i32, shuffle_i64
      ! end
   end type

   ! One distribution, in one kind of real. Like a unit number, a copy names the same stream.
   type, public :: wallace_stream
      private
      integer(i64) :: c(unit_bytes/8) = 0
   contains
      procedure :: open => open_stream, close => close_stream, seek, tell
      ! begin stream bindings
      procedure, private :: s_f32_0, s_f32_1, s_f32_2, s_f32_3, s_f32_4, s_f32_5, s_f32_6, s_f32_7, s_f32_8, s_f32_9, s_f32_10
      generic :: fill => s_f32_0, s_f32_1, s_f32_2, s_f32_3, s_f32_4, s_f32_5, s_f32_6, s_f32_7, s_f32_8, s_f32_9, s_f32_10
      procedure, private :: s_f32_11, s_f32_12, s_f32_13, s_f32_14, s_f32_15, s_f64_0, s_f64_1, s_f64_2, s_f64_3, s_f64_4
      generic :: fill => s_f32_11, s_f32_12, s_f32_13, s_f32_14, s_f32_15, s_f64_0, s_f64_1, s_f64_2, s_f64_3, s_f64_4
      procedure, private :: s_f64_5, s_f64_6, s_f64_7, s_f64_8, s_f64_9, s_f64_10, s_f64_11, s_f64_12, s_f64_13, s_f64_14
      generic :: fill => s_f64_5, s_f64_6, s_f64_7, s_f64_8, s_f64_9, s_f64_10, s_f64_11, s_f64_12, s_f64_13, s_f64_14
      procedure, private :: s_f64_15
      generic :: fill => s_f64_15
      ! end
   end type

   type, bind(c) :: c_parameter
      real(f64) :: value
      type(c_ptr) :: values
      integer(c_size_t) :: count, repeat, format
   end type

   type, bind(c) :: c_request
      integer(c_int32_t) :: draw, format, flags, threads
      type(c_parameter) :: parameters(parameters_max)
      type(c_ptr) :: pause, context
   end type

   interface
      integer(c_int) function wallace_generator_init(g, version) bind(c)
         import
         integer(i64), intent(inout) :: g(*)
         integer(c_int32_t), value :: version
      end function
      integer(c_int) function wallace_generator_seed(g, version, seed, stream) bind(c)
         import
         integer(i64), intent(inout) :: g(*)
         integer(c_int32_t), value :: version
         integer(i64), value :: seed, stream
      end function
      integer(c_int) function wallace_generator_seed_file(g, version, path, stream) bind(c)
         import
         integer(i64), intent(inout) :: g(*)
         integer(c_int32_t), value :: version
         character(kind=c_char), intent(in) :: path(*)
         integer(i64), value :: stream
      end function
      subroutine wallace_request_init(request, draw, format) bind(c)
         import
         type(c_request), intent(out) :: request
         integer(c_int32_t), value :: draw, format
      end subroutine
      integer(c_int) function wallace_generator_fill(g, cache, request, samples, count) bind(c)
         import
         integer(i64), intent(inout) :: g(*)
         type(c_ptr), value :: cache
         type(c_request), intent(in) :: request
         type(*), intent(inout) :: samples(*)
         integer(c_size_t), value :: count
      end function
      integer(c_int) function wallace_generator_shuffle(g, cache, array, count, size) bind(c)
         import
         integer(i64), intent(inout) :: g(*)
         type(c_ptr), value :: cache
         type(*), intent(inout) :: array(*)
         integer(c_size_t), value :: count, size
      end function
      integer(c_int) function wallace_generator_skip(g, request, count) bind(c)
         import
         integer(i64), intent(inout) :: g(*)
         type(c_request), intent(in) :: request
         integer(i64), value :: count
      end function
      integer(c_int) function wallace_generator_seek(g, distribution, position) bind(c)
         import
         integer(i64), intent(inout) :: g(*)
         integer(c_int), value :: distribution
         integer(i64), value :: position
      end function
      integer(c_int) function wallace_generator_tell(g, distribution, position) bind(c)
         import
         integer(i64), intent(in) :: g(*)
         integer(c_int), value :: distribution
         integer(i64), intent(inout) :: position
      end function
      integer(c_int) function wallace_generator_save(g, text) bind(c)
         import
         integer(i64), intent(in) :: g(*)
         character(kind=c_char), intent(inout) :: text(*)
      end function
      integer(c_int) function wallace_generator_restore(g, text) bind(c)
         import
         integer(i64), intent(inout) :: g(*)
         character(kind=c_char), intent(in) :: text(*)
      end function
      subroutine wallace_unit_open(unit, distribution, format) bind(c)
         import
         integer(i64), intent(inout) :: unit(*)
         integer(c_int32_t), value :: distribution, format
      end subroutine
      subroutine wallace_unit_close(unit) bind(c)
         import
         integer(i64), intent(inout) :: unit(*)
      end subroutine
      integer(c_int) function wallace_unit_fill(unit, format, samples, count, mean, sigma) bind(c)
         import
         integer(i64), intent(inout) :: unit(*)
         integer(c_int32_t), value :: format
         type(*), intent(inout) :: samples(*)
         integer(c_size_t), value :: count
         real(f64), value :: mean, sigma
      end function
      integer(c_int) function wallace_unit_seek(unit, sample) bind(c)
         import
         integer(i64), intent(inout) :: unit(*)
         integer(i64), value :: sample
      end function
      integer(c_int) function wallace_unit_tell(unit, sample) bind(c)
         import
         integer(i64), intent(in) :: unit(*)
         integer(i64), intent(inout) :: sample
      end function
      type(c_ptr) function wallace_error() bind(c)
         import
      end function
      integer(c_size_t) function strlen(text) bind(c)
         import
         type(c_ptr), value :: text
      end function
   end interface

contains

   ! Without a seed, the samples never come again. The seed and the stream number are
   ! integers of any kind, and a negative one stands for itself plus 2^64.
   subroutine init(self, version, seed, stream, stat, errmsg)
      class(wallace_generator), intent(inout) :: self
      integer, intent(in) :: version
      class(*), intent(in), optional :: seed, stream
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call start(self%c, version, seed, stream, stat, errmsg)
   end subroutine

   ! The same, with the seed in a file of 64 hex digits. As in OPEN, trailing blanks are ignored.
   subroutine init_from_seed_file(self, version, path, stream, stat, errmsg)
      class(wallace_generator), intent(inout) :: self
      integer, intent(in) :: version
      character(*), intent(in) :: path
      class(*), intent(in), optional :: stream
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      integer(i64) :: bits
      logical :: valid

      valid = .true.
      call read_integer(stream, bits, valid)
      if (valid) then
         call check(wallace_generator_seed_file(self%c, version, trim(path)//c_null_char, bits), stat, errmsg)
      else
         call fail(einval, "a stream number is an integer that fits in 64 bits", stat, errmsg)
      end if
   end subroutine

   subroutine start(g, version, seed, stream, stat, errmsg)
      integer(i64), intent(inout) :: g(*)
      integer, intent(in) :: version
      class(*), intent(in), optional :: seed, stream
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      integer(i64) :: seed_bits, stream_bits
      logical :: valid

      valid = .true.
      call read_integer(seed, seed_bits, valid)
      call read_integer(stream, stream_bits, valid)
      if (.not. valid) then
         call fail(einval, "a seed or a stream number is an integer that fits in 64 bits", stat, errmsg)
      else if (present(seed)) then
         call check(wallace_generator_seed(g, version, seed_bits, stream_bits), stat, errmsg)
      else if (stream_bits /= 0) then
         call fail(einval, "only a seeded stream has a seed or a stream number", stat, errmsg)
      else
         call check(wallace_generator_init(g, version), stat, errmsg)
      end if
   end subroutine

   subroutine read_integer(number, bits, valid)
      class(*), intent(in), optional :: number
      integer(i64), intent(out) :: bits
      logical, intent(inout) :: valid
      ! It may be one of the others, and so needs a construct of its own.
      integer, parameter :: widest = integer_kinds(size(integer_kinds))

      bits = 0
      if (.not. present(number)) return
      select type (number)
      type is (integer(int8)); bits = number
      type is (integer(int16)); bits = number
      type is (integer(int32)); bits = number
      type is (integer(i64)); bits = number
      class default
         select type (number)
         type is (integer(widest))
            bits = ior(shiftl(int(ibits(number, 32, 32), i64), 32), int(ibits(number, 0, 32), i64))
            valid = valid .and. shifta(number, 63) >= -1 .and. shifta(number, 63) <= 1
         class default
            valid = .false.
         end select
      end select
   end subroutine

   ! Each fill sets a scalar, or an array in its order, to the next samples. The parameters are
   ! those of wallace_generator(3): one value of each, or else all the samples' values of the
   ! first, then of the second, and so on. wallace_integers takes bounds instead, in that way.
   subroutine fill_generator(self, x, count, format, distribution, parameters, threads, stat, errmsg, &
                             bounds_i32, bounds_i64)
      class(wallace_generator), intent(inout) :: self
      type(*), intent(inout) :: x(*)
      integer(c_size_t), intent(in) :: count
      integer(c_int32_t), intent(in) :: format
      integer, intent(in) :: distribution
      real(f64), intent(in), optional :: parameters(:)
      integer, intent(in), optional :: threads
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      integer(i32), intent(in), optional :: bounds_i32(:)
      integer(i64), intent(in), optional :: bounds_i64(:)
      type(c_request) :: request
      logical :: bounded

      bounded = present(bounds_i32) .or. present(bounds_i64)
      call wallace_request_init(request, distribution, format)
      if (present(threads)) request%threads = threads
      if (request%threads < 0) then
         call fail(einval, "the number of threads cannot be negative", stat, errmsg)
      else if ((bounded .neqv. distribution == wallace_integers) .or. (bounded .and. present(parameters))) then
         call fail(einval, "wallace_integers alone takes bounds=, with integer samples and no parameters", &
                   stat, errmsg)
      else if (present(bounds_i32)) then
         call fill_with(self, request, x, count, size(bounds_i32, kind=c_size_t), stat, errmsg, &
                        integers=int(bounds_i32, i64))
      else if (present(bounds_i64)) then
         call fill_with(self, request, x, count, size(bounds_i64, kind=c_size_t), stat, errmsg, integers=bounds_i64)
      else if (present(parameters)) then
         call fill_with(self, request, x, count, size(parameters, kind=c_size_t), stat, errmsg, reals=parameters)
      else if (distribution > wallace_exponential .and. parameters_of(distribution) > 0) then
         call fail(einval, "this distribution needs its parameters", stat, errmsg)
      else
         call check(wallace_generator_fill(self%c, c_null_ptr, request, x, count), stat, errmsg)
      end if
   end subroutine

   integer function parameters_of(distribution)
      integer, intent(in) :: distribution

      select case (distribution)
      case (wallace_uniform:wallace_exponential, wallace_interval, wallace_integers, wallace_lognormal, &
            wallace_gamma, wallace_noncentral_chi_squared, wallace_beta, wallace_binomial)
         parameters_of = 2
      case (wallace_chi_squared, wallace_student_t, wallace_dirichlet, wallace_poisson)
         parameters_of = 1
      case (wallace_truncated_normal)
         parameters_of = 4
      case default
         parameters_of = 0
      end select
   end function

   ! It takes reals or integers. Their explicit shape makes the compiler pack a section.
   subroutine fill_with(self, request, x, count, given, stat, errmsg, reals, integers)
      class(wallace_generator), intent(inout) :: self
      type(c_request), intent(inout) :: request
      type(*), intent(inout) :: x(*)
      integer(c_size_t), intent(in) :: count, given
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      real(f64), intent(in), optional, target :: reals(given)
      integer(i64), intent(in), optional, target :: integers(given)
      ! The library's limit for an integer that is given as a real.
      real(f64), parameter :: exact = 2.0_f64**53
      integer(i64), allocatable, target :: trials(:)
      integer(c_size_t) :: each, first
      integer :: i, needed

      needed = parameters_of(request%draw)
      each = merge(1_c_size_t, count, given == needed)
      if (request%draw == wallace_dirichlet) then
         each = given
         request%parameters(2)%value = real(given, f64)
      end if
      if (given /= needed*each) then
         call fail(einval, "this distribution has "//achar(iachar("0") + needed)// &
                   " parameter(s), which need one value each, or each one for every sample", stat, errmsg)
         return
      else if (each == 0 .and. count == 0) then
         ! An empty array has no address to pass on.
         call check(0, stat, errmsg)
         return
      end if

      do i = 1, merge(needed, 0, each > 0)
         first = (i - 1)*each + 1
         if (present(integers)) then
            request%parameters(i) = c_parameter(0, c_loc(integers(first)), each, 0, format_i64)
         else if (each == 1) then
            request%parameters(i)%value = reals(first)
         else
            request%parameters(i) = c_parameter(0, c_loc(reals(first)), each, 0, format_f64)
         end if
      end do
      if (request%draw == wallace_binomial .and. each > 1) then
         if (.not. all(abs(reals(:each)) <= exact .and. abs(reals(:each) - aint(reals(:each))) <= 0)) then
            call fail(einval, "the binomial's trials must be whole numbers, up to 2^53", stat, errmsg)
            return
         end if
         allocate (trials(each))
         trials(:) = int(reals(:each), i64)
         request%parameters(1) = c_parameter(0, c_loc(trials), each, 0, format_i64)
      end if
      call check(wallace_generator_fill(self%c, c_null_ptr, request, x, count), stat, errmsg)
   end subroutine

   ! Each shuffle puts an array of rank 1 in a random order.
   subroutine shuffle_generator(self, x, count, bits, stat, errmsg)
      class(wallace_generator), intent(inout) :: self
      type(*), intent(inout) :: x(*)
      integer(c_size_t), intent(in) :: count, bits
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call check(wallace_generator_shuffle(self%c, c_null_ptr, x, count, bits/8), stat, errmsg)
   end subroutine

   ! Moves on as a fill of so many samples would, in constant time. The count is an integer of
   ! any kind. Reals are real64 unless told; wallace_uniform takes fewer words for real32.
   subroutine skip(self, distribution, count, kind, stat, errmsg)
      class(wallace_generator), intent(inout) :: self
      integer, intent(in) :: distribution
      class(*), intent(in) :: count
      integer, intent(in), optional :: kind
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      type(c_request) :: request
      integer(i64) :: samples
      logical :: valid

      valid = .true.
      call read_integer(count, samples, valid)
      call wallace_request_init(request, distribution, format_f64)
      if (any(distribution == [wallace_integers, wallace_permutation, wallace_poisson, wallace_binomial])) then
         request%format = format_i64
      else if (present(kind)) then
         ! The library refuses a format of 0.
         if (kind /= f64) request%format = merge(format_f32, 0_c_int32_t, kind == f32)
      end if
      if (valid .and. samples >= 0) then
         call check(wallace_generator_skip(self%c, request, samples), stat, errmsg)
      else
         call fail(einval, "the count to skip is an integer from 0 to 2^63 - 1", stat, errmsg)
      end if
   end subroutine

   ! Moves one stream of a seeded generator. Its first sample is number 0; the uniform one counts words.
   subroutine seek_generator(self, distribution, position, stat, errmsg)
      class(wallace_generator), intent(inout) :: self
      integer, intent(in) :: distribution
      integer(i64), intent(in) :: position
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call check(wallace_generator_seek(self%c, distribution, position), stat, errmsg)
   end subroutine

   subroutine tell_generator(self, distribution, position, stat, errmsg)
      class(wallace_generator), intent(in) :: self
      integer, intent(in) :: distribution
      integer(i64), intent(out) :: position
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      position = -1
      call check(wallace_generator_tell(self%c, distribution, position), stat, errmsg)
   end subroutine

   ! One line, from which every language and every later release resumes.
   subroutine save(self, text, stat, errmsg)
      class(wallace_generator), intent(in) :: self
      character(:), allocatable, intent(out) :: text
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      character(state_chars, c_char) :: room

      room = c_null_char
      call check(wallace_generator_save(self%c, room), stat, errmsg)
      text = room(:index(room, c_null_char) - 1)
   end subroutine

   subroutine restore(self, text, stat, errmsg)
      class(wallace_generator), intent(inout) :: self
      character(*), intent(in) :: text
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call check(wallace_generator_restore(self%c, text//c_null_char), stat, errmsg)
   end subroutine

   ! Starts a stream of U[0, 1), N(0, 1) or Exp(1), for reals of one kind: real64 unless
   ! told. With a seed it is stream version 2. Both kinds give one seed's same values, so
   ! give each its own stream number. On success, a stream that was open is closed.
   subroutine open_stream(self, distribution, seed, stream, kind, stat, errmsg)
      class(wallace_stream), intent(inout) :: self
      integer, intent(in) :: distribution
      class(*), intent(in), optional :: seed, stream
      integer, intent(in), optional :: kind
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      integer :: real_kind

      real_kind = f64
      if (present(kind)) real_kind = kind
      if (all(real_kind /= [f32, f64])) then
         call fail(einval, "a stream's kind is real32 or real64", stat, errmsg)
      else if (distribution < wallace_uniform .or. distribution > wallace_exponential) then
         call fail(einval, "unknown distribution", stat, errmsg)
      else
         call start(self%c, 2, seed, stream, stat, errmsg)
         if (has_failed(stat)) return
         call wallace_unit_open(self%c, distribution, merge(format_f32, format_f64, real_kind == f32))
      end if
   end subroutine

   ! Closes every copy too. A stream may as well be left open.
   subroutine close_stream(self)
      class(wallace_stream), intent(inout) :: self

      call wallace_unit_close(self%c)
   end subroutine

   ! Each fill sets a scalar, or an array in its order, to mean + sigma * (the next samples).
   subroutine fill_stream(self, x, count, format, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self
      type(*), intent(inout) :: x(*)
      integer(c_size_t), value :: count
      integer(c_int32_t), value :: format
      real(f64), value :: mean, sigma
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call check(wallace_unit_fill(self%c, format, x, count, mean, sigma), stat, errmsg)
   end subroutine

   ! Moves a seeded stream. Its first sample is number 0.
   subroutine seek(self, sample, stat, errmsg)
      class(wallace_stream), intent(inout) :: self
      integer(i64), intent(in) :: sample
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call check(wallace_unit_seek(self%c, sample), stat, errmsg)
   end subroutine

   ! The number of a seeded stream's next sample.
   subroutine tell(self, sample, stat, errmsg)
      class(wallace_stream), intent(in) :: self
      integer(i64), intent(out) :: sample
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      sample = -1
      call check(wallace_unit_tell(self%c, sample), stat, errmsg)
   end subroutine

   logical function has_failed(stat)
      integer, intent(in), optional :: stat

      has_failed = .false.
      if (present(stat)) has_failed = stat /= 0
   end function

   ! Takes what a call into the library has returned.
   subroutine check(error, stat, errmsg)
      integer(c_int), intent(in) :: error
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      if (present(stat)) stat = 0
      if (error /= 0) call pass_on(error, stat, errmsg)
   end subroutine

   subroutine pass_on(error, stat, errmsg)
      integer(c_int), intent(in) :: error
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      character(kind=c_char), pointer :: text(:)

      call c_f_pointer(wallace_error(), text, [strlen(wallace_error())])
      call fail(-error, transfer(text, repeat(" ", size(text))), stat, errmsg)
   end subroutine

   subroutine fail(errno, message, stat, errmsg)
      integer(c_int), intent(in) :: errno
      character(*), intent(in) :: message
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      if (.not. present(stat)) error stop "libwallace: "//message
      stat = errno
      if (present(errmsg)) errmsg = message
   end subroutine

   real(f64) function or_f32(given, default)
      real(f32), intent(in), optional :: given
      integer, intent(in) :: default

      or_f32 = default
      if (present(given)) or_f32 = given
   end function

   real(f64) function or_f64(given, default)
      real(f64), intent(in), optional :: given
      integer, intent(in) :: default

      or_f64 = default
      if (present(given)) or_f64 = given
   end function

   ! The rest is written by the script "ranks": a shuffle for each kind, and a fill for each
   ! kind and rank, so that the compiler packs any section. Given one of assumed rank, gfortran
   ! takes some sections for contiguous that are not, and crashes on others.
   ! begin fills
   subroutine shuffle_f32(self, x, stat, errmsg)
      class(wallace_generator), intent(inout) :: self; real(f32), intent(inout) :: x(:)
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call shuffle_generator(self, x, size(x, kind=c_size_t), storage_size(x, c_size_t), &
                             stat, errmsg)
   end subroutine
   subroutine shuffle_f64(self, x, stat, errmsg)
      class(wallace_generator), intent(inout) :: self; real(f64), intent(inout) :: x(:)
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call shuffle_generator(self, x, size(x, kind=c_size_t), storage_size(x, c_size_t), &
                             stat, errmsg)
   end subroutine
   subroutine shuffle_i32(self, x, stat, errmsg)
      class(wallace_generator), intent(inout) :: self; integer(i32), intent(inout) :: x(:)
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call shuffle_generator(self, x, size(x, kind=c_size_t), storage_size(x, c_size_t), &
                             stat, errmsg)
   end subroutine
   subroutine shuffle_i64(self, x, stat, errmsg)
      class(wallace_generator), intent(inout) :: self; integer(i64), intent(inout) :: x(:)
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call shuffle_generator(self, x, size(x, kind=c_size_t), storage_size(x, c_size_t), &
                             stat, errmsg)
   end subroutine
   subroutine g_f32_0(self, x, distribution, parameters, threads, stat, errmsg)
      class(wallace_generator), intent(inout) :: self; real(f32), intent(inout) :: x
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      real(f32) :: one(1)
      call fill_generator(self, one, 1_c_size_t, format_f32, distribution, parameters, threads, stat, errmsg)
      if (.not. has_failed(stat)) x = one(1)
   end subroutine
   subroutine g_f32_1(self, x, distribution, parameters, threads, stat, errmsg)
      class(wallace_generator), intent(inout) :: self; real(f32), intent(inout) :: x(:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_f32, distribution, parameters, threads, stat, errmsg)
   end subroutine
   subroutine g_f32_2(self, x, distribution, parameters, threads, stat, errmsg)
      class(wallace_generator), intent(inout) :: self; real(f32), intent(inout) :: x(:,:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_f32, distribution, parameters, threads, stat, errmsg)
   end subroutine
   subroutine g_f32_3(self, x, distribution, parameters, threads, stat, errmsg)
      class(wallace_generator), intent(inout) :: self; real(f32), intent(inout) :: x(:,:,:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_f32, distribution, parameters, threads, stat, errmsg)
   end subroutine
   subroutine g_f32_4(self, x, distribution, parameters, threads, stat, errmsg)
      class(wallace_generator), intent(inout) :: self; real(f32), intent(inout) :: x(:,:,:,:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_f32, distribution, parameters, threads, stat, errmsg)
   end subroutine
   subroutine g_f32_5(self, x, distribution, parameters, threads, stat, errmsg)
      class(wallace_generator), intent(inout) :: self; real(f32), intent(inout) :: x(:,:,:,:,:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_f32, distribution, parameters, threads, stat, errmsg)
   end subroutine
   subroutine g_f32_6(self, x, distribution, parameters, threads, stat, errmsg)
      class(wallace_generator), intent(inout) :: self; real(f32), intent(inout) :: x(:,:,:,:,:,:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_f32, distribution, parameters, threads, stat, errmsg)
   end subroutine
   subroutine g_f32_7(self, x, distribution, parameters, threads, stat, errmsg)
      class(wallace_generator), intent(inout) :: self; real(f32), intent(inout) :: x(:,:,:,:,:,:,:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_f32, distribution, parameters, threads, stat, errmsg)
   end subroutine
   subroutine g_f64_0(self, x, distribution, parameters, threads, stat, errmsg)
      class(wallace_generator), intent(inout) :: self; real(f64), intent(inout) :: x
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      real(f64) :: one(1)
      call fill_generator(self, one, 1_c_size_t, format_f64, distribution, parameters, threads, stat, errmsg)
      if (.not. has_failed(stat)) x = one(1)
   end subroutine
   subroutine g_f64_1(self, x, distribution, parameters, threads, stat, errmsg)
      class(wallace_generator), intent(inout) :: self; real(f64), intent(inout) :: x(:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_f64, distribution, parameters, threads, stat, errmsg)
   end subroutine
   subroutine g_f64_2(self, x, distribution, parameters, threads, stat, errmsg)
      class(wallace_generator), intent(inout) :: self; real(f64), intent(inout) :: x(:,:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_f64, distribution, parameters, threads, stat, errmsg)
   end subroutine
   subroutine g_f64_3(self, x, distribution, parameters, threads, stat, errmsg)
      class(wallace_generator), intent(inout) :: self; real(f64), intent(inout) :: x(:,:,:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_f64, distribution, parameters, threads, stat, errmsg)
   end subroutine
   subroutine g_f64_4(self, x, distribution, parameters, threads, stat, errmsg)
      class(wallace_generator), intent(inout) :: self; real(f64), intent(inout) :: x(:,:,:,:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_f64, distribution, parameters, threads, stat, errmsg)
   end subroutine
   subroutine g_f64_5(self, x, distribution, parameters, threads, stat, errmsg)
      class(wallace_generator), intent(inout) :: self; real(f64), intent(inout) :: x(:,:,:,:,:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_f64, distribution, parameters, threads, stat, errmsg)
   end subroutine
   subroutine g_f64_6(self, x, distribution, parameters, threads, stat, errmsg)
      class(wallace_generator), intent(inout) :: self; real(f64), intent(inout) :: x(:,:,:,:,:,:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_f64, distribution, parameters, threads, stat, errmsg)
   end subroutine
   subroutine g_f64_7(self, x, distribution, parameters, threads, stat, errmsg)
      class(wallace_generator), intent(inout) :: self; real(f64), intent(inout) :: x(:,:,:,:,:,:,:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_f64, distribution, parameters, threads, stat, errmsg)
   end subroutine
   subroutine g_i32_0(self, x, distribution, parameters, threads, stat, errmsg, bounds)
      class(wallace_generator), intent(inout) :: self; integer(i32), intent(inout) :: x
      integer(i32), intent(in), optional :: bounds(:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      integer(i32) :: one(1)
      call fill_generator(self, one, 1_c_size_t, format_i32, distribution, parameters, threads, stat, errmsg, &
                          bounds_i32=bounds)
      if (.not. has_failed(stat)) x = one(1)
   end subroutine
   subroutine g_i32_1(self, x, distribution, parameters, threads, stat, errmsg, bounds)
      class(wallace_generator), intent(inout) :: self; integer(i32), intent(inout) :: x(:)
      integer(i32), intent(in), optional :: bounds(:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_i32, distribution, parameters, threads, stat, errmsg, &
                          bounds_i32=bounds)
   end subroutine
   subroutine g_i32_2(self, x, distribution, parameters, threads, stat, errmsg, bounds)
      class(wallace_generator), intent(inout) :: self; integer(i32), intent(inout) :: x(:,:)
      integer(i32), intent(in), optional :: bounds(:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_i32, distribution, parameters, threads, stat, errmsg, &
                          bounds_i32=bounds)
   end subroutine
   subroutine g_i32_3(self, x, distribution, parameters, threads, stat, errmsg, bounds)
      class(wallace_generator), intent(inout) :: self; integer(i32), intent(inout) :: x(:,:,:)
      integer(i32), intent(in), optional :: bounds(:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_i32, distribution, parameters, threads, stat, errmsg, &
                          bounds_i32=bounds)
   end subroutine
   subroutine g_i32_4(self, x, distribution, parameters, threads, stat, errmsg, bounds)
      class(wallace_generator), intent(inout) :: self; integer(i32), intent(inout) :: x(:,:,:,:)
      integer(i32), intent(in), optional :: bounds(:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_i32, distribution, parameters, threads, stat, errmsg, &
                          bounds_i32=bounds)
   end subroutine
   subroutine g_i32_5(self, x, distribution, parameters, threads, stat, errmsg, bounds)
      class(wallace_generator), intent(inout) :: self; integer(i32), intent(inout) :: x(:,:,:,:,:)
      integer(i32), intent(in), optional :: bounds(:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_i32, distribution, parameters, threads, stat, errmsg, &
                          bounds_i32=bounds)
   end subroutine
   subroutine g_i32_6(self, x, distribution, parameters, threads, stat, errmsg, bounds)
      class(wallace_generator), intent(inout) :: self; integer(i32), intent(inout) :: x(:,:,:,:,:,:)
      integer(i32), intent(in), optional :: bounds(:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_i32, distribution, parameters, threads, stat, errmsg, &
                          bounds_i32=bounds)
   end subroutine
   subroutine g_i32_7(self, x, distribution, parameters, threads, stat, errmsg, bounds)
      class(wallace_generator), intent(inout) :: self; integer(i32), intent(inout) :: x(:,:,:,:,:,:,:)
      integer(i32), intent(in), optional :: bounds(:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_i32, distribution, parameters, threads, stat, errmsg, &
                          bounds_i32=bounds)
   end subroutine
   subroutine g_i64_0(self, x, distribution, parameters, threads, stat, errmsg, bounds)
      class(wallace_generator), intent(inout) :: self; integer(i64), intent(inout) :: x
      integer(i64), intent(in), optional :: bounds(:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      integer(i64) :: one(1)
      call fill_generator(self, one, 1_c_size_t, format_i64, distribution, parameters, threads, stat, errmsg, &
                          bounds_i64=bounds)
      if (.not. has_failed(stat)) x = one(1)
   end subroutine
   subroutine g_i64_1(self, x, distribution, parameters, threads, stat, errmsg, bounds)
      class(wallace_generator), intent(inout) :: self; integer(i64), intent(inout) :: x(:)
      integer(i64), intent(in), optional :: bounds(:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_i64, distribution, parameters, threads, stat, errmsg, &
                          bounds_i64=bounds)
   end subroutine
   subroutine g_i64_2(self, x, distribution, parameters, threads, stat, errmsg, bounds)
      class(wallace_generator), intent(inout) :: self; integer(i64), intent(inout) :: x(:,:)
      integer(i64), intent(in), optional :: bounds(:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_i64, distribution, parameters, threads, stat, errmsg, &
                          bounds_i64=bounds)
   end subroutine
   subroutine g_i64_3(self, x, distribution, parameters, threads, stat, errmsg, bounds)
      class(wallace_generator), intent(inout) :: self; integer(i64), intent(inout) :: x(:,:,:)
      integer(i64), intent(in), optional :: bounds(:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_i64, distribution, parameters, threads, stat, errmsg, &
                          bounds_i64=bounds)
   end subroutine
   subroutine g_i64_4(self, x, distribution, parameters, threads, stat, errmsg, bounds)
      class(wallace_generator), intent(inout) :: self; integer(i64), intent(inout) :: x(:,:,:,:)
      integer(i64), intent(in), optional :: bounds(:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_i64, distribution, parameters, threads, stat, errmsg, &
                          bounds_i64=bounds)
   end subroutine
   subroutine g_i64_5(self, x, distribution, parameters, threads, stat, errmsg, bounds)
      class(wallace_generator), intent(inout) :: self; integer(i64), intent(inout) :: x(:,:,:,:,:)
      integer(i64), intent(in), optional :: bounds(:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_i64, distribution, parameters, threads, stat, errmsg, &
                          bounds_i64=bounds)
   end subroutine
   subroutine g_i64_6(self, x, distribution, parameters, threads, stat, errmsg, bounds)
      class(wallace_generator), intent(inout) :: self; integer(i64), intent(inout) :: x(:,:,:,:,:,:)
      integer(i64), intent(in), optional :: bounds(:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_i64, distribution, parameters, threads, stat, errmsg, &
                          bounds_i64=bounds)
   end subroutine
   subroutine g_i64_7(self, x, distribution, parameters, threads, stat, errmsg, bounds)
      class(wallace_generator), intent(inout) :: self; integer(i64), intent(inout) :: x(:,:,:,:,:,:,:)
      integer(i64), intent(in), optional :: bounds(:)
      integer, intent(in) :: distribution, threads; real(f64), intent(in) :: parameters(:); optional :: parameters, threads
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_generator(self, x, size(x, kind=c_size_t), format_i64, distribution, parameters, threads, stat, errmsg, &
                          bounds_i64=bounds)
   end subroutine
   subroutine s_f32_0(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f32), intent(inout) :: x
      real(f32), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      real(f32) :: one(1)
      call fill_stream(self, one, 1_c_size_t, format_f32, or_f32(mean, 0), or_f32(sigma, 1), stat, errmsg)
      if (.not. has_failed(stat)) x = one(1)
   end subroutine
   subroutine s_f32_1(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f32), intent(inout) :: x(:)
      real(f32), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f32, or_f32(mean, 0), or_f32(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f32_2(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f32), intent(inout) :: x(:,:)
      real(f32), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f32, or_f32(mean, 0), or_f32(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f32_3(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f32), intent(inout) :: x(:,:,:)
      real(f32), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f32, or_f32(mean, 0), or_f32(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f32_4(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f32), intent(inout) :: x(:,:,:,:)
      real(f32), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f32, or_f32(mean, 0), or_f32(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f32_5(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f32), intent(inout) :: x(:,:,:,:,:)
      real(f32), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f32, or_f32(mean, 0), or_f32(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f32_6(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f32), intent(inout) :: x(:,:,:,:,:,:)
      real(f32), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f32, or_f32(mean, 0), or_f32(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f32_7(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f32), intent(inout) :: x(:,:,:,:,:,:,:)
      real(f32), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f32, or_f32(mean, 0), or_f32(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f32_8(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f32), intent(inout) :: x(:,:,:,:,:,:,:,:)
      real(f32), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f32, or_f32(mean, 0), or_f32(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f32_9(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f32), intent(inout) :: x(:,:,:,:,:,:,:,:,:)
      real(f32), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f32, or_f32(mean, 0), or_f32(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f32_10(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f32), intent(inout) :: x(:,:,:,:,:,:,:,:,:,:)
      real(f32), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f32, or_f32(mean, 0), or_f32(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f32_11(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f32), intent(inout) :: x(:,:,:,:,:,:,:,:,:,:,:)
      real(f32), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f32, or_f32(mean, 0), or_f32(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f32_12(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f32), intent(inout) :: x(:,:,:,:,:,:,:,:,:,:,:,:)
      real(f32), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f32, or_f32(mean, 0), or_f32(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f32_13(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f32), intent(inout) :: x(:,:,:,:,:,:,:,:,:,:,:,:,:)
      real(f32), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f32, or_f32(mean, 0), or_f32(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f32_14(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f32), intent(inout) :: x(:,:,:,:,:,:,:,:,:,:,:,:,:,:)
      real(f32), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f32, or_f32(mean, 0), or_f32(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f32_15(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f32), intent(inout) :: x(:,:,:,:,:,:,:,:,:,:,:,:,:,:,:)
      real(f32), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f32, or_f32(mean, 0), or_f32(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f64_0(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f64), intent(inout) :: x
      real(f64), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      real(f64) :: one(1)
      call fill_stream(self, one, 1_c_size_t, format_f64, or_f64(mean, 0), or_f64(sigma, 1), stat, errmsg)
      if (.not. has_failed(stat)) x = one(1)
   end subroutine
   subroutine s_f64_1(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f64), intent(inout) :: x(:)
      real(f64), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f64, or_f64(mean, 0), or_f64(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f64_2(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f64), intent(inout) :: x(:,:)
      real(f64), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f64, or_f64(mean, 0), or_f64(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f64_3(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f64), intent(inout) :: x(:,:,:)
      real(f64), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f64, or_f64(mean, 0), or_f64(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f64_4(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f64), intent(inout) :: x(:,:,:,:)
      real(f64), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f64, or_f64(mean, 0), or_f64(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f64_5(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f64), intent(inout) :: x(:,:,:,:,:)
      real(f64), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f64, or_f64(mean, 0), or_f64(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f64_6(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f64), intent(inout) :: x(:,:,:,:,:,:)
      real(f64), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f64, or_f64(mean, 0), or_f64(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f64_7(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f64), intent(inout) :: x(:,:,:,:,:,:,:)
      real(f64), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f64, or_f64(mean, 0), or_f64(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f64_8(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f64), intent(inout) :: x(:,:,:,:,:,:,:,:)
      real(f64), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f64, or_f64(mean, 0), or_f64(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f64_9(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f64), intent(inout) :: x(:,:,:,:,:,:,:,:,:)
      real(f64), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f64, or_f64(mean, 0), or_f64(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f64_10(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f64), intent(inout) :: x(:,:,:,:,:,:,:,:,:,:)
      real(f64), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f64, or_f64(mean, 0), or_f64(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f64_11(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f64), intent(inout) :: x(:,:,:,:,:,:,:,:,:,:,:)
      real(f64), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f64, or_f64(mean, 0), or_f64(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f64_12(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f64), intent(inout) :: x(:,:,:,:,:,:,:,:,:,:,:,:)
      real(f64), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f64, or_f64(mean, 0), or_f64(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f64_13(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f64), intent(inout) :: x(:,:,:,:,:,:,:,:,:,:,:,:,:)
      real(f64), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f64, or_f64(mean, 0), or_f64(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f64_14(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f64), intent(inout) :: x(:,:,:,:,:,:,:,:,:,:,:,:,:,:)
      real(f64), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f64, or_f64(mean, 0), or_f64(sigma, 1), stat, errmsg)
   end subroutine
   subroutine s_f64_15(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self; real(f64), intent(inout) :: x(:,:,:,:,:,:,:,:,:,:,:,:,:,:,:)
      real(f64), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat; character(*), intent(inout), optional :: errmsg
      call fill_stream(self, x, size(x, kind=c_size_t), format_f64, or_f64(mean, 0), or_f64(sigma, 1), stat, errmsg)
   end subroutine
   ! end

end module
