// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The ciphers that this CPU has, and the choice among them.
 * Runs in every guest too.
 */
#include "check.h"
#include "engine/choice.h"

static _Alignas(64) u8 scratch[WALLACE_SCRATCH_BYTES];

TEST(every_cipher_gives_its_known_answers)
{
	for_each_usable(i, wallace_backends)
		EXPECT_TRUE(wallace_cipher_selftest(&wallace_backends[i]->cipher, scratch));

	/* The first block that AES encrypts is the plaintext of FIPS 197, appendix C.3. */
	for_each_usable(i, wallace_ciphers) {
		u32 key[] = { 0x03020100, 0x07060504, 0x0b0a0908, 0x0f0e0d0c,
			      0x13121110, 0x17161514, 0x1b1a1918, 0x1f1e1d1c };

		TH_LOG("%s", wallace_ciphers[i]->name);
		wallace_ciphers[i]->generate(key, 1, WALLACE_U32, scratch);
		EXPECT_EQ(0, memcmp(key, "\x8e\xa2\xb7\xca\x51\x67\x45\xbf\xea\xfc\x49\x90\x4b\x49\x60\x89", 16));
		EXPECT_TRUE(wallace_cipher_selftest(wallace_ciphers[i], scratch));
	}
}

TEST(the_library_takes_the_fastest_cipher_unless_told_to_be_portable)
{
	const char *fastest = NULL;

	for_each_usable(i, wallace_ciphers)
		fastest = fastest ?: wallace_ciphers[i]->name;
	EXPECT_STREQ(fastest ?: "chacha20", wallace_process_cipher());
	EXPECT_STREQ("chacha20", wallace_backend_find("generic")->cipher.name);
}

static struct wallace_backend chosen;
static int complaints;

static void aes_with_a_wrong_bit(u32 *key, size_t batches, enum wallace_format format, void *out)
{
	chosen.cipher.generate(key, batches, format, out);
	key[7] ^= !!strcmp(chosen.cipher.name, "chacha20");
}

static void count_complaint(const char *kind, const char *name)
{
	complaints++;
}

TEST(a_cipher_that_fails_its_known_answers_is_not_used)
{
	struct wallace_backend called = wallace_backend_generic;
	struct wallace_choice choice = { wallace_cpu(), &chosen, &called, scratch, count_complaint };

	called.cipher.generate = aes_with_a_wrong_bit;
	ASSERT_TRUE(wallace_backend_choose(&choice));
	EXPECT_STREQ("chacha20", chosen.cipher.name);
	for_each_usable(i, wallace_ciphers)
		complaints--;
	EXPECT_EQ(0, complaints);
}

TEST_HARNESS_MAIN
