// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Uses the shared library as another language or a plug-in host does: by its symbols
 * alone, and unloading it with a producer still at work. Prints a sample of each format.
 */
#include <dlfcn.h>
#include <stdio.h>
#include <unistd.h>
#include <wallace.h>

/* Many of the producer's polls. */
#define LINGER_US 200000

static void *library;

#define CALL(name) ((__typeof__(name) *)dlsym(library, #name))

static struct wallace *open_stream(enum wallace_distribution distribution, uint32_t format)
{
	struct wallace_options options = { .flags = WALLACE_PRODUCER };
	struct wallace_config config;
	struct wallace *handle;

	CALL(wallace_config_init)(&config, distribution);
	CALL(wallace_seed)(&config, 42);
	config.stream_version = WALLACE_STREAM_V2;
	config.format = format;
	if (CALL(wallace_open)(&handle, &config, &options))
		_exit(1);
	return handle;
}

int main(int argc, char **argv)
{
	library = argc == 2 ? dlopen(argv[1], RTLD_NOW) : NULL;
	if (!library)
		return 1;
	printf("%u\n", CALL(wallace_word)(open_stream(WALLACE_UNIFORM, WALLACE_U32)));
	printf("%.9g\n", CALL(wallace_float)(open_stream(WALLACE_NORMAL, WALLACE_F32)));
	printf("%.17g\n", CALL(wallace_double)(open_stream(WALLACE_NORMAL, WALLACE_F64)));
	dlclose(library);
	return usleep(LINGER_US);
}
