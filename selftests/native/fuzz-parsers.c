// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A libFuzzer target for every parser of ours. Each sees every input. */
#include <assert.h>
#include <inttypes.h>
#include <math.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "cli/cli.h"
#include "cli/oci.h"
#include "cli/read.h"
#include "lib/internal.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t bytes);

/* What is accepted survives being written out and read back; what is not changes nothing. */
static void check_seed(int error, const struct wallace_config *config)
{
	struct wallace_config again = {};
	char hex[2 * WALLACE_SEED_BYTES + 1];

	for (int i = 0; i < WALLACE_SEED_BYTES; i++)
		sprintf(hex + 2 * i, "%02x", config->seed[i]);
	assert(error ? *wallace_error() : !wallace_seed_text(&again, hex));
	assert(!memcmp(config, &again, sizeof(again)));
}

static void check_count(const char *text)
{
	uint64_t count, again;
	char plain[32];

	if (!try_parse_count(text, &count))
		return;
	sprintf(plain, "%" PRIu64, count);
	assert(try_parse_count(plain, &again) && again == count);
}

static void check_oci(char *text, size_t bytes)
{
	static struct oci_container container;
	FILE *file = fmemopen(text, bytes, "r");

	snprintf(container.bundle, sizeof(container.bundle), "/bundle");
	assert(oci_read_state(&container, file) || (container.pid > 0 && container.bundle[0] == '/'));
	rewind(file);
	assert(oci_read_config(&container, file) || container.root[0] == '/');
	fclose(file);
}

/* Whatever the C library takes too has the same value there. */
static void check_number(const char *text)
{
	double ours, theirs;
	char *end;

	if (!number_parse((struct span){ text, text + strlen(text) }, '.', &ours))
		return;
	theirs = strtod(text, &end);
	assert(*end || !memcmp(&ours, &theirs, sizeof(ours)));
}

static jmp_buf refused;

/* The reader holds no resource, so it can be left at any point. */
void die(int status, const char *format, ...)
{
	assert(status == EXIT_USAGE);
	longjmp(refused, 1);
}

void warning(const char *format, ...)
{
}

static void check_reader(int fd, size_t bytes, enum wallace_format format, const char *column)
{
	struct reader reader = { .name = "input", .format = format, .column = column, .scale = 1 };
	double samples[7];
	size_t count;

	if (lseek(fd, 0, SEEK_SET) || setjmp(refused))
		return;
	reader_open(&reader, fd);
	while ((count = reader_read(&reader, samples, ARRAY_SIZE(samples)))) {
		assert(count <= ARRAY_SIZE(samples) && reader.count <= bytes);
		assert(reader.rounding.absolute >= 0 && reader.rounding.relative <= 1);
		while (reader.kind == READ_TEXT && count--)
			assert(!isnan(samples[count]));
	}
}

/* The length picks the options, which keeps the input a plain file. */
static void check_file(const uint8_t *data, size_t bytes)
{
	static const char *const columns[] = { NULL, "2", "x", "all" };
	int fd = memfd_create("input", 0);

	assert(write(fd, data, bytes) == (ssize_t)bytes);
	check_reader(fd, bytes, WALLACE_U32 + bytes % WALLACE_S16,
		     columns[bytes % ARRAY_SIZE(columns)]);
	close(fd);
}

/* The input gets a good checksum, or the fuzzer would never pass that. */
static void check_state(const char *text)
{
	char sealed[2 * WALLACE_STATE_CHARS], saved[WALLACE_STATE_CHARS];
	struct wallace_generator g, again;

	snprintf(sealed, sizeof(sealed), "%.400s crc32=%08" PRIx32, text,
		 wallace_state_checksum(text, strlen(text)));
	if (!wallace_generator_restore(&g, text) || !wallace_generator_restore(&g, sealed))
		assert(!wallace_generator_save(&g, saved) && !wallace_generator_restore(&again, saved) &&
		       (!g.flags || wallace_generator_equal(&g, &again)));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t bytes)
{
	struct wallace_config from_file = {}, from_text = {}, raw = {};
	char *text = memcpy(calloc(1, bytes + 1), data, bytes);

	check_seed(wallace_seed_decode(&from_file, data, bytes, "input"), &from_file);
	check_seed(wallace_seed_text(&from_text, text), &from_text);
	check_state(text);
	check_count(text);
	check_number(text);
	check_file(data, bytes);
	if (bytes)
		check_oci(text, bytes);
	memcpy(&raw, data, bytes < sizeof(raw) ? bytes : sizeof(raw));
	assert(wallace_config_fault(&raw) || (raw.sigma >= 0 && raw.mean - raw.mean == 0));
	free(text);
	return 0;
}
