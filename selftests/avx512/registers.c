// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The module's AVX-512 code leaves the registers of the task that it runs in, or interrupts. */
#include <sys/syscall.h>

#include "check.h"

#define VECTORS	"0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31"
#define MASKS	"0,1,2,3,4,5,6,7"

/* Every exception masked, as by default, but rounding towards zero. */
#define MXCSR_TOWARDS_ZERO 0x7f80

struct registers {
	uint8_t vector[32][64];
	uint64_t mask[8];
	uint32_t mxcsr;
} __attribute__((packed));

static char samples[64 * KIB];

/* Holds values of our own in every register, over a read() and then @spins turns of a loop. */
static void expect_intact(struct __test_metadata *_metadata, int fd, size_t bytes, long spins)
{
	struct registers before = { .mxcsr = MXCSR_TOWARDS_ZERO }, after;
	long result = SYS_read;

	for (size_t i = 0; i < offsetof(struct registers, mxcsr); i++)
		((uint8_t *)&before)[i] = lrand48();
	__asm__ volatile(".irp n," VECTORS "\n vmovdqu64 64 * \\n(%[before]), %%zmm\\n\n.endr\n"
			 ".irp n," MASKS "\n kmovq %c[mask] + 8 * \\n(%[before]), %%k\\n\n.endr\n"
			 "ldmxcsr %c[mxcsr](%[before])\n"
			 "syscall\n"
			 "1: dec %[spins]\n jns 1b\n"
			 ".irp n," VECTORS "\n vmovdqu64 %%zmm\\n, 64 * \\n(%[after])\n.endr\n"
			 ".irp n," MASKS "\n kmovq %%k\\n, %c[mask] + 8 * \\n(%[after])\n.endr\n"
			 "stmxcsr %c[mxcsr](%[after])"
			 : "+&a"(result), [spins] "+&r"(spins)
			 : "D"(fd), "S"(samples), "d"(bytes), [before] "r"(&before),
			   [after] "r"(&after), [mask] "i"(offsetof(struct registers, mask)),
			   [mxcsr] "i"(offsetof(struct registers, mxcsr))
			 : "rcx", "r11", "memory", "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5",
			   "xmm6", "xmm7", "xmm8", "xmm9", "xmm10", "xmm11", "xmm12", "xmm13", "xmm14",
			   "xmm15");
	EXPECT_EQ(bytes, result);
	EXPECT_EQ(0, memcmp(&before, &after, sizeof(before)));
}

TEST(an_unseeded_read_leaves_the_registers_alone)
{
	expect_intact(_metadata, open(UNIFORM_DEVICE, O_RDONLY), sizeof(samples), 0);
	expect_intact(_metadata, open(NORMAL_DEVICE, O_RDONLY), sizeof(samples), 0);
}

TEST(a_seeded_read_does_too_and_ignores_the_rounding_mode)
{
	struct wallace_config config = seeded(WALLACE_NORMAL, WALLACE_F32);
	const char *expected = expected_bytes(&config, 0, sizeof(samples));

	expect_intact(_metadata, create_stream(&config), sizeof(samples), 0);
	EXPECT_EQ(0, memcmp(expected, samples, sizeof(samples)));
}

static long ticks(void)
{
	FILE *file = fopen("/sys/module/wallace_jitter/parameters/ticks", "r");
	long count = -1;

	if (file && fscanf(file, "%ld", &count) == 1)
		fclose(file);
	return count;
}

/* Only the draw that starts a block runs the vector code, so wait for many blocks. */
TEST(timers_that_draw_values_leave_them_alone)
{
	int fd = open(NORMAL_DEVICE, O_RDONLY);

	ASSERT_EQ(0, system("insmod $WALLACE_MODULES/samples/wallace_jitter.ko period_ns=100000 jitter_ns=1"));
	for (long count = 0; count < 2048; count = ticks()) {
		ASSERT_LE(0, count);
		expect_intact(_metadata, fd, 0, 5000000);
	}
	EXPECT_EQ(0, system("rmmod wallace_jitter"));
}

TEST_HARNESS_MAIN
