// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A libFuzzer target for every parser of ours. Each sees every input. */
#include <assert.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "cli/cli.h"
#include "cli/oci.h"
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

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t bytes)
{
	struct wallace_config from_file = {}, from_text = {}, raw = {};
	char *text = memcpy(calloc(1, bytes + 1), data, bytes);

	check_seed(wallace_seed_decode(&from_file, data, bytes, "input"), &from_file);
	check_seed(wallace_seed_text(&from_text, text), &from_text);
	check_count(text);
	if (bytes)
		check_oci(text, bytes);
	memcpy(&raw, data, bytes < sizeof(raw) ? bytes : sizeof(raw));
	assert(wallace_config_fault(&raw) || (raw.sigma >= 0 && raw.mean - raw.mean == 0));
	free(text);
	return 0;
}
