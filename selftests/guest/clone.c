// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Buffers samples by every route, has the machine cloned, and prints what each
 * route gives next. clone.sh compares the two copies' lines.
 */
#include <err.h>

#include "check.h"

static struct wallace *open_ring(uint32_t distribution, uint32_t flags, bool seed)
{
	struct wallace_options options = { WALLACE_SOURCE_DEVICE, flags };
	struct wallace_config config;
	struct wallace *handle;

	wallace_config_init(&config, distribution);
	if (seed)
		wallace_seed(&config, 1);
	if (wallace_open(&handle, &config, &options))
		errx(1, "%s", wallace_error());
	return handle;
}

static uint64_t from_file(int fd)
{
	uint64_t bits;

	if (read(fd, &bits, sizeof(bits)) != sizeof(bits))
		err(1, "read");
	return bits;
}

static uint64_t from_ring(struct wallace *handle)
{
	uint64_t bits;

	if (wallace_fill(handle, &bits, 2))
		errx(1, "%s", wallace_error());
	return bits;
}

int main(void)
{
	struct wallace_config config = seeded(WALLACE_NORMAL, WALLACE_F32);
	int words = open(UNIFORM_DEVICE, O_RDONLY), normal = open(NORMAL_DEVICE, O_RDONLY);
	int fixed = create_stream(&config);
	struct wallace *inline_words = open_ring(WALLACE_UNIFORM, 0, false);
	struct wallace *ring = open_ring(WALLACE_NORMAL, 0, false);
	struct wallace *produced = open_ring(WALLACE_UNIFORM, WALLACE_PRODUCER, false);
	struct wallace *fixed_ring = open_ring(WALLACE_NORMAL, 0, true);
	const volatile uint32_t *clones = mmap(NULL, getpagesize(), PROT_READ, MAP_SHARED, words,
					       WALLACE_MMAP_CLONES);

	for (int cloned = 0; cloned < 2; cloned++) {
		const struct { const char *name; unsigned long long bits; } next[] = {
			{ "read-uniform", from_file(words) },
			{ "read-normal", from_file(normal) },
			{ "inline", (uint64_t)wallace_word(inline_words) << 32 },
			{ "ring", from_ring(ring) },
			{ "producer", from_ring(produced) },
			{ "seeded-read", from_file(fixed) },
			{ "seeded-ring", from_ring(fixed_ring) },
		};

		for (size_t i = 0; cloned && i < ARRAY_SIZE(next); i++)
			printf("%s %llx\n", next[i].name, next[i].bits);
		if (!cloned && system("host clone"))
			errx(1, "no clone");
		while (!*clones)
			usleep(1000);
	}
	return 0;
}
