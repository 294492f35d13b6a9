! SPDX-License-Identifier: GPL-2.0 OR MIT
!
! libwallace for Fortran 2018. No two compilers share .mod files, so compile this
! with your program:
!
!   type(wallace_stream) :: normal
!   call normal%open(wallace_normal, seed=42_int64)
!   call normal%fill(x, mean=170d0, sigma=8d0)
!   call normal%close()
!
! As in Fortran's own statements, a failure sets stat (to a positive errno) and
! errmsg, or stops the program if there is no stat.
module wallace
   use, intrinsic :: iso_c_binding
   implicit none
   private

   integer, parameter, public :: wallace_uniform = 1, wallace_normal = 2, wallace_exponential = 3
   integer(c_int32_t), parameter :: f32 = 2, f64 = 3, stream_v2 = 2
   integer(c_int), parameter :: einval = 22

   ! Like a unit number, a copy names the same stream: close one of them.
   type, public :: wallace_stream
      private
      type(c_ptr) :: handle = c_null_ptr
      integer :: real_kind = 0
   contains
      procedure :: open => open_stream, close => close_stream, seek, tell
      procedure, private :: fill_f32, fill_f64
      generic :: fill => fill_f32, fill_f64
   end type

   type, bind(c) :: wallace_config
      integer(c_int32_t) :: flags, distribution, format, rounds, stream_version, pad
      real(c_double) :: mean, sigma
      integer(c_int64_t) :: stream
      integer(c_int8_t) :: seed(32)
      integer(c_int64_t) :: reserved(6)
   end type

   interface
      subroutine wallace_config_init(config, distribution) bind(c)
         import
         type(wallace_config), intent(out) :: config
         integer(c_int), value :: distribution
      end subroutine
      subroutine wallace_seed(config, seed) bind(c)
         import
         type(wallace_config), intent(inout) :: config
         integer(c_int64_t), value :: seed
      end subroutine
      integer(c_int) function wallace_open(handle, config, options) bind(c)
         import
         type(c_ptr), intent(inout) :: handle
         type(wallace_config), intent(in) :: config
         type(c_ptr), value :: options
      end function
      subroutine wallace_close(handle) bind(c)
         import
         type(c_ptr), value :: handle
      end subroutine
      integer(c_int) function wallace_fill_scaled(handle, samples, count, mean, sigma) bind(c)
         import
         type(c_ptr), value :: handle, samples
         integer(c_size_t), value :: count
         real(c_double), value :: mean, sigma
      end function
      integer(c_int) function wallace_seek(handle, sample) bind(c)
         import
         type(c_ptr), value :: handle
         integer(c_int64_t), value :: sample
      end function
      integer(c_int) function wallace_tell(handle, sample) bind(c)
         import
         type(c_ptr), value :: handle
         integer(c_int64_t), intent(inout) :: sample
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

   ! Starts a stream of U[0, 1), N(0, 1) or Exp(1), for reals of one kind: real64 unless
   ! told. With a seed it is stream version 2. Both kinds give one seed's same values, so
   ! give each its own stream number. On success, a stream that was open is closed.
   subroutine open_stream(self, distribution, seed, stream, kind, stat, errmsg)
      class(wallace_stream), intent(inout) :: self
      integer, intent(in) :: distribution
      integer(c_int64_t), intent(in), optional :: seed, stream
      integer, intent(in), optional :: kind
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      type(wallace_config) :: config
      type(wallace_stream) :: opened

      opened%real_kind = c_double
      if (present(kind)) opened%real_kind = kind
      if (all(opened%real_kind /= [c_float, c_double])) then
         call fail(einval, "a stream's kind is real32 or real64", stat, errmsg)
         return
      end if
      call wallace_config_init(config, int(distribution, c_int))
      config%format = merge(f32, f64, opened%real_kind == c_float)
      config%stream_version = stream_v2
      if (present(seed)) call wallace_seed(config, seed)
      if (present(stream)) config%stream = stream
      call check(wallace_open(opened%handle, config, c_null_ptr), stat, errmsg)
      if (.not. c_associated(opened%handle)) return
      call self%close()
      self%handle = opened%handle
      self%real_kind = opened%real_kind
   end subroutine

   subroutine close_stream(self)
      class(wallace_stream), intent(inout) :: self

      call wallace_close(self%handle)
      self%handle = c_null_ptr
   end subroutine

   ! Sets a scalar, or an array of any rank in its order, to mean + sigma * (the next samples).
   subroutine fill_f32(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self
      real(c_float), intent(inout), contiguous, target :: x(..)
      real(c_float), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      real(c_double) :: offset, factor

      offset = 0
      factor = 1
      if (present(mean)) offset = mean
      if (present(sigma)) factor = sigma
      call fill(self, c_loc(x), size(x, kind=c_size_t), c_float, offset, factor, stat, errmsg)
   end subroutine

   subroutine fill_f64(self, x, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self
      real(c_double), intent(inout), contiguous, target :: x(..)
      real(c_double), intent(in), optional :: mean, sigma
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      real(c_double) :: offset, factor

      offset = 0
      factor = 1
      if (present(mean)) offset = mean
      if (present(sigma)) factor = sigma
      call fill(self, c_loc(x), size(x, kind=c_size_t), c_double, offset, factor, stat, errmsg)
   end subroutine

   ! Moves a seeded stream. Its first sample is number 0.
   subroutine seek(self, sample, stat, errmsg)
      class(wallace_stream), intent(inout) :: self
      integer(c_int64_t), intent(in) :: sample
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      if (is_open(self, stat, errmsg)) call check(wallace_seek(self%handle, sample), stat, errmsg)
   end subroutine

   ! The number of a seeded stream's next sample.
   subroutine tell(self, sample, stat, errmsg)
      class(wallace_stream), intent(in) :: self
      integer(c_int64_t), intent(out) :: sample
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      sample = -1
      if (is_open(self, stat, errmsg)) call check(wallace_tell(self%handle, sample), stat, errmsg)
   end subroutine

   subroutine fill(self, samples, count, kind, mean, sigma, stat, errmsg)
      class(wallace_stream), intent(inout) :: self
      type(c_ptr), intent(in) :: samples
      integer(c_size_t), intent(in) :: count
      integer, intent(in) :: kind
      real(c_double), intent(in) :: mean, sigma
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      if (.not. is_open(self, stat, errmsg)) return
      if (kind /= self%real_kind) then
         call fail(einval, "the stream was opened for reals of another kind", stat, errmsg)
      else if (count < 0) then
         ! gfortran gives both the same size, and to fill nothing would be wrong for the first.
         call fail(einval, "the array is assumed-size, or an empty section with a stride", &
                   stat, errmsg)
      else
         call check(wallace_fill_scaled(self%handle, samples, count, mean, sigma), stat, errmsg)
      end if
   end subroutine

   logical function is_open(self, stat, errmsg)
      class(wallace_stream), intent(in) :: self
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      is_open = c_associated(self%handle)
      if (.not. is_open) call fail(einval, "the stream is not open", stat, errmsg)
   end function

   ! Takes what a call into the library has returned.
   subroutine check(error, stat, errmsg)
      integer(c_int), intent(in) :: error
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      character(kind=c_char), pointer :: text(:)

      if (present(stat)) stat = 0
      if (error == 0) return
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

end module
