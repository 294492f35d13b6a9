! SPDX-License-Identifier: GPL-2.0 OR MIT
use, intrinsic :: iso_fortran_env, only: real32, real64
use wallace
type(wallace_generator) :: g
character(400) :: line
character(:), allocatable :: text
real(real64) :: uniform, normal
real(real32) :: exponential

read "(a)", line
call g%restore(line)
call g%fill(uniform, wallace_uniform)
call g%fill(normal, wallace_normal)
call g%fill(exponential, wallace_exponential)
call g%save(text)
print "(f0.15, 2(' ', f0.15), /, a)", uniform + 10, normal + 10, exponential + 10d0, text
end
