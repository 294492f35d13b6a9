// SPDX-License-Identifier: GPL-2.0 OR MIT
/* OpenSSL's ciphers as sources of words, and its generator. */
#include <err.h>
#include <openssl/evp.h>
#include <openssl/rand.h>
#include <stdint.h>

#include "serve.h"

static EVP_CIPHER_CTX *open_cipher(const EVP_CIPHER *cipher)
{
	static const unsigned char zeros[EVP_MAX_KEY_LENGTH];
	EVP_CIPHER_CTX *context = EVP_CIPHER_CTX_new();

	if (!context || !EVP_EncryptInit_ex(context, cipher, NULL, zeros, zeros))
		errx(1, "OpenSSL lacks %s", EVP_CIPHER_name(cipher));
	return context;
}

/* In place, so that it works on no more memory than we do. */
static void encrypt_words(void *context, void *out, size_t count)
{
	int written;

	if (!EVP_EncryptUpdate(context, out, &written, out, count * sizeof(uint32_t)))
		errx(1, "EVP_EncryptUpdate() failed");
}

static void random_words(void *unused, void *out, size_t count)
{
	if (RAND_bytes(out, count * sizeof(uint32_t)) != 1)
		errx(1, "RAND_bytes() failed");
}

int main(void)
{
	offer(WORD_JOBS, encrypt_words, open_cipher(EVP_aes_256_ctr()), "OpenSSL AES-256-CTR");
	offer(WORD_JOBS, random_words, NULL, "OpenSSL RAND_bytes");
	offer("words", encrypt_words, open_cipher(EVP_chacha20()), "OpenSSL ChaCha20");
	return serve("OpenSSL %s", OpenSSL_version(OPENSSL_VERSION_STRING));
}
