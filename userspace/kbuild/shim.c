// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The few things that the kernel's compiler flags make the engine's objects expect. */
#include <asm/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

/* A running kernel patches most of these calls away, so they cost a little more here. */
__asm__(".pushsection .text\n"
	".macro shim name, code:vararg\n"
	".globl kbuild_\\name\n"
	"kbuild_\\name: \\code\n"
	".endm\n"
	"shim __fentry__, ret\n"
	"shim __x86_return_thunk, ret\n"
	"shim __stack_chk_fail, jmp abort\n"
	"shim memcpy, jmp memcpy\n"
	"shim memset, jmp memset\n"
	".irp r, rax, rbx, rcx, rdx, rsi, rdi, rbp, r8, r9, r10, r11, r12, r13, r14, r15\n"
	"shim __x86_indirect_thunk_\\r, jmp *%\\r\n"
	".endr\n"
	".popsection");

/* The kernel's stack protector reads its canary from %gs:40. Threads inherit the setting. */
static void __attribute__((constructor)) set_per_cpu_area(void)
{
	static char per_cpu[64];

	syscall(SYS_arch_prctl, ARCH_SET_GS, per_cpu);
}
