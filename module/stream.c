// SPDX-License-Identifier: GPL-2.0 OR MIT
/* An engine with its memory, its lock, and a key that follows the root key's generation. */
#include <crypto/blake2s.h>
#include <linux/export.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "driver.h"
#include "engine/softfloat.h"

void wallace_config_integers(struct wallace_config *config, enum wallace_distribution distribution,
			     s32 mean, u32 sigma)
{
	wallace_config_default(config, distribution);
	if (config->format != WALLACE_U32)
		config->format = WALLACE_S32;
	config->mean_bits = sf_from_int(mean, F64);
	config->sigma_bits = sf_from_int(sigma, F64);
}
EXPORT_SYMBOL_GPL(wallace_config_integers);

struct wallace_stream *wallace_stream_create(const struct wallace_config *config)
{
	struct wallace_stream *stream;
	void *buffer, *state;

	if (wallace_config_fault(config))
		return ERR_PTR(-EINVAL);

	stream = kzalloc(sizeof(*stream), GFP_KERNEL_ACCOUNT);
	buffer = kvmalloc(WALLACE_BUFFER_BYTES, GFP_KERNEL_ACCOUNT);
	state = kvmalloc(wallace_state_bytes(config), GFP_KERNEL_ACCOUNT);
	if (!stream || !buffer || !state) {
		kvfree(state);
		kvfree(buffer);
		kfree(stream);
		return ERR_PTR(-ENOMEM);
	}
	mutex_init(&stream->lock);
	wallace_engine_init(&stream->engine, config, buffer, state);
	return stream;
}
EXPORT_SYMBOL_GPL(wallace_stream_create);

/*
 * Returns a stream of the same kind, without taking @stream's lock. A seeded one has the same
 * bytes, from @offset on. An unseeded one has a key of its own.
 */
struct wallace_stream *wallace_stream_twin(const struct wallace_stream *stream, u64 offset)
{
	struct wallace_stream *twin = wallace_stream_create(&stream->engine.config);

	if (IS_ERR(twin))
		return twin;
	/* It is used in page faults, so lockdep must not take its lock for a file's. */
	mutex_init(&twin->lock);
	if (wallace_engine_is_seeded(&twin->engine)) {
		wallace_engine_rekey(&twin->engine, stream->engine.key);
		wallace_engine_seek(&twin->engine, offset);
	}
	return twin;
}

void wallace_stream_destroy(struct wallace_stream *stream)
{
	if (!stream)
		return;
	kvfree_sensitive(stream->engine.state, stream->engine.method->state_bytes);
	kvfree_sensitive(stream->engine.buffer, WALLACE_BUFFER_BYTES);
	mutex_destroy(&stream->lock);
	kfree_sensitive(stream);
}
EXPORT_SYMBOL_GPL(wallace_stream_destroy);

/* Also gives a new stream its first key. */
static void keep_fresh(struct wallace_stream *stream)
{
	u32 key[WALLACE_KEY_WORDS];

	lockdep_assert_held(&stream->lock);
	if (wallace_engine_is_seeded(&stream->engine) || !wallace_key_is_stale(stream->generation))
		return;
	stream->generation = wallace_draw_key(key);
	wallace_engine_rekey(&stream->engine, key);
	memzero_explicit(key, sizeof(key));
}

/* Returns how many of the @wanted bytes are at wallace_engine_peek(): at least one. */
size_t wallace_stream_prepare(struct wallace_stream *stream, size_t wanted)
{
	keep_fresh(stream);
	while (!wallace_engine_buffered(&stream->engine)) {
		cond_resched();
		wallace_engine_step(&stream->engine, &wallace_simd, NULL, wanted);
	}
	return min(wanted, wallace_engine_buffered(&stream->engine));
}

/* Writes some of the next @bytes bytes to @out, which is never read, and returns how many. */
size_t wallace_stream_fill(struct wallace_stream *stream, void *out, size_t bytes)
{
	cond_resched();
	keep_fresh(stream);
	/* A pool's step is one round however much is wanted, and prefetches if that is a lot. */
	if (stream->engine.config.distribution == WALLACE_UNIFORM)
		bytes = min_t(size_t, bytes, WALLACE_BUFFER_BYTES);
	return wallace_engine_advance(&stream->engine, &wallace_simd, out, bytes);
}

/* Finishes @hash with an unseeded stream's key, and makes the result its new one. */
void wallace_stream_mix(struct wallace_stream *stream, struct blake2s_ctx *hash)
{
	u32 key[WALLACE_KEY_WORDS];

	keep_fresh(stream);
	blake2s_update(hash, (u8 *)stream->engine.key, WALLACE_KEY_BYTES);
	blake2s_final(hash, (u8 *)key);
	wallace_engine_rekey(&stream->engine, key);
	memzero_explicit(key, sizeof(key));
}

void wallace_stream_read(struct wallace_stream *stream, void *out, size_t bytes)
{
	size_t done = 0;

	mutex_lock(&stream->lock);
	while (done < bytes)
		done += wallace_stream_fill(stream, out + done, bytes - done);
	mutex_unlock(&stream->lock);
}
EXPORT_SYMBOL_GPL(wallace_stream_read);

int wallace_stream_seek(struct wallace_stream *stream, u64 offset)
{
	if (!wallace_engine_is_seeded(&stream->engine))
		return -ESPIPE;
	if (offset > S64_MAX)
		return -EINVAL;
	mutex_lock(&stream->lock);
	wallace_engine_seek(&stream->engine, offset);
	mutex_unlock(&stream->lock);
	return 0;
}
EXPORT_SYMBOL_GPL(wallace_stream_seek);
