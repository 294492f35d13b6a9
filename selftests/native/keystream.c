// SPDX-License-Identifier: GPL-2.0 OR MIT
/* ChaCha20 and AES against OpenSSL, and what a secret stream leaves behind: in Kbuild's build too. */
#include <openssl/evp.h>
#include <ucontext.h>

#include "check.h"
#include "kbuild/kbuild.h"

static struct wallace_backend backend;
static struct wallace_engine engine;
static u8 buffer[WALLACE_BUFFER_BYTES], out[4 * WALLACE_PIECE_BYTES];
static const u32 key[] = { 0x03020100, 0x07060504, 0x0b0a0908, 0x0f0e0d0c,
			   0x13121110, 0x17161514, 0x1b1a1918, 0x1f1e1d1c };

TEST(chacha20_gives_the_block_of_rfc_8439_section_2_3_2)
{
	static const u32 block[] = {
		0xe4e7f110, 0x15593bd1, 0x1fdd0f50, 0xc47120a3, 0xc7f4d1c7, 0x0368c033,
		0x9aaa2204, 0x4e6cd4c3, 0x466482d2, 0x09aa9f07, 0x05d7c214, 0xa2028bd9,
		0xd19c12b5, 0xb94e16de, 0xe883d0cb, 0x4e3c50a2,
	};
	u32 ours[WALLACE_CHACHA_WORDS];

	wallace_chacha20(key, 0x0900000000000001, 0x4a000000, ours);
	EXPECT_EQ(0, memcmp(block, ours, sizeof(block)));
}

TEST(keystream_is_openssls_even_where_the_counter_carries)
{
	static const u64 batches[] = { 0, (1 << 28) - 3, 0x12345fffffffe };
	static u8 zeros[8 * WALLACE_BATCH_BYTES], theirs[sizeof(zeros)];
	EVP_CIPHER_CTX *cipher = EVP_CIPHER_CTX_new();

	for (size_t i = 0; i < ARRAY_SIZE(batches); i++) {
		u64 counter[2] = { batches[i] * 16 };
		int bytes;

		EVP_EncryptInit_ex(cipher, EVP_chacha20(), NULL, (u8 *)key, (u8 *)counter);
		ASSERT_TRUE(EVP_EncryptUpdate(cipher, theirs, &bytes, zeros, sizeof(zeros)));
		for_each_usable(b, wallace_backends) {
			wallace_backends[b]->keystream(key, batches[i], 8, WALLACE_U32, out + 1);
			EXPECT_EQ(0, memcmp(theirs, out + 1, sizeof(theirs)));
		}
	}
}

/* What aes.h must do, by OpenSSL and the CPU's own floating point. */
static void openssl_generate(u32 *secret, size_t batches, enum wallace_format format, void *to)
{
	enum { FIRST = 32, BLOCKS = FIRST + WALLACE_PIECE_BYTES / 16 };
	static u32 blocks[BLOCKS][4];
	const u32 *words = blocks[FIRST];
	EVP_CIPHER_CTX *cipher = EVP_CIPHER_CTX_new();
	int bytes;

	for (u32 i = 0; i < BLOCKS; i++)
		memcpy(blocks[i], (u32[]){ 0x33221100 + i, 0x77665544, 0xbbaa9988, 0xffeeddcc }, 16);
	EVP_EncryptInit_ex(cipher, EVP_aes_256_ecb(), NULL, (u8 *)secret, NULL);
	EVP_EncryptUpdate(cipher, (u8 *)blocks, &bytes, (u8 *)blocks, sizeof(blocks));
	EVP_CIPHER_CTX_free(cipher);

	memcpy(secret, blocks, 32);
	for (size_t i = 0; i < batches * WALLACE_BATCH_BYTES / 4; i++, words++) {
		if (format == WALLACE_U32)
			((u32 *)to)[i] = *words;
		else if (format == WALLACE_F32)
			((float *)to)[i] = (*words >> 8) * 0x1p-24f;
		else if (i % 2)
			((double *)to)[i / 2] = ((u64)*words << 21 | words[-1] >> 11) * 0x1p-53;
	}
}

/* So a cipher that passes its self-test on a machine without OpenSSL still agrees with that. */
TEST(the_known_answer_of_aes_is_openssls)
{
	struct wallace_cipher openssl = *wallace_ciphers[0];

	openssl.generate = openssl_generate;
	EXPECT_TRUE(wallace_cipher_selftest(&openssl, out));
	openssl.generate = wallace_backend_generic.cipher.generate;
	EXPECT_FALSE(wallace_cipher_selftest(&openssl, out));
}

static void fill_secret(u32 format, void *to, size_t bytes)
{
	struct wallace_config config;

	wallace_config_default(&config, WALLACE_UNIFORM);
	config.format = format;
	wallace_engine_init(&engine, &config, buffer, NULL);
	wallace_engine_rekey(&engine, key);
	wallace_engine_fill(&engine, &backend, to, bytes);
}

TEST(aes_is_openssls_with_a_new_key_for_each_piece)
{
	static _Alignas(8) u8 theirs[2 * WALLACE_PIECE_BYTES + WALLACE_BATCH_BYTES];

	for (u32 format = WALLACE_U32; format <= WALLACE_F64; format++) {
		u32 secret[WALLACE_KEY_WORDS];

		memcpy(secret, key, sizeof(key));
		for (int piece = 0; piece < 3; piece++)
			openssl_generate(secret, piece < 2 ? 64 : 1, format, theirs + piece * 64 * KIB);
		for (int kbuild = 0; kbuild < 2; kbuild++) {
			for_each_usable(i, wallace_ciphers) {
				backend.cipher = *(kbuild ? kbuild_wallace_ciphers : wallace_ciphers)[i];
				fill_secret(format, out + 1, sizeof(theirs));
				EXPECT_EQ(0, memcmp(theirs, out + 1, sizeof(theirs)))
					TH_LOG("%s, format %u", backend.cipher.name, format);
			}
		}
	}
}

TEST(a_secret_streams_state_keeps_neither_its_past_words_nor_their_key)
{
	const struct wallace_backend *both[] = { &wallace_backend_generic, wallace_backend_find(NULL) };

	for (size_t i = 0; i < ARRAY_SIZE(both); i++) {
		backend = *both[i];
		fill_secret(WALLACE_U32, out, 100);
		EXPECT_FALSE(is_zero(out, 100));
		EXPECT_TRUE(is_zero(buffer, 100));
		EXPECT_EQ(NULL, memmem(&engine, sizeof(engine), key, 8));

		/* Nor does the output give away the key for what follows. */
		wallace_engine_fill(&engine, &backend, out + 100, WALLACE_BATCH_BYTES - 100);
		EXPECT_EQ(NULL, memmem(out, WALLACE_BATCH_BYTES, engine.key, 8));
		EXPECT_EQ(NULL, memmem(out, WALLACE_BATCH_BYTES, engine.key + 6, 8));
	}
}

static typeof(wallace_engine_advance) *advance;

static void make_three_batches(void)
{
	advance(&engine, &backend, out, 3 * WALLACE_BATCH_BYTES);
}

/* Calls @function on a stack of its own under each of two keys, and compares what it left there. */
static bool stack_depends_on_key(void (*function)(void), u32 format)
{
	static u8 stack[32 * KIB], before[sizeof(stack)];
	static ucontext_t start, callee, caller;
	struct wallace_config config;

	wallace_config_default(&config, WALLACE_UNIFORM);
	config.format = format;
	wallace_engine_init(&engine, &config, buffer, NULL);
	getcontext(&start);
	start.uc_stack = (stack_t){ .ss_sp = stack, .ss_size = sizeof(stack) };
	start.uc_link = &caller;
	/* The first run is not compared: the dynamic linker may use the stack. */
	for (u32 run = 0; run < 3; run++) {
		u32 secret[WALLACE_CHACHA_WORDS];

		wallace_chacha20(key, run, 0, secret);
		wallace_engine_rekey(&engine, secret);
		memcpy(before, stack, sizeof(stack));
		memset(stack, 0, sizeof(stack));
		callee = start;
		makecontext(&callee, function, 0);
		swapcontext(&caller, &callee);
	}
	return memcmp(before, stack, sizeof(stack));
}

static void make_a_batch_and_wipe_nothing(void)
{
	wallace_backend_generic.keystream(engine.key, 1, 1, WALLACE_U32, out);
}

static void expect_a_clean_stack(struct __test_metadata *_metadata, const struct wallace_cipher *cipher)
{
	backend.cipher = *cipher;
	for (u32 format = WALLACE_U32; format <= WALLACE_F64; format++) {
		EXPECT_FALSE(stack_depends_on_key(make_three_batches, format))
			TH_LOG("%s for CPU %#x, format %u, %s build", cipher->name, cipher->needs, format,
			       advance == wallace_engine_advance ? "our" : "Kbuild's");
	}
}

TEST(a_secret_stream_leaves_nothing_of_its_key_on_the_stack)
{
	EXPECT_TRUE(stack_depends_on_key(make_a_batch_and_wipe_nothing, WALLACE_U32));
	for (int kbuild = 0; kbuild < 2; kbuild++) {
		advance = kbuild ? kbuild_wallace_engine_advance : wallace_engine_advance;
		for_each_usable(i, wallace_backends)
			expect_a_clean_stack(_metadata,
					     &(kbuild ? kbuild_wallace_backends : wallace_backends)[i]->cipher);
		for_each_usable(i, wallace_ciphers)
			expect_a_clean_stack(_metadata,
					     (kbuild ? kbuild_wallace_ciphers : wallace_ciphers)[i]);
	}
}

TEST_HARNESS_MAIN
