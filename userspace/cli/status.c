// SPDX-License-Identifier: GPL-2.0 OR MIT
/* wallace status and wallace reseed: the module's state, from sysfs. */
#include <errno.h>
#include <fcntl.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "cli.h"
#include "wallace.h"

#define SYSFS "/sys/kernel/wallace/"
#define DEVICE "/dev/wallace_uniform"

static const struct attribute {
	const char *key;
	const char *path;
} attributes[] = {
	{ "hwrng", SYSFS "hwrng" },
	{ "hwrng_detail", SYSFS "hwrng_detail" },
	{ "hwrng_device", "/sys/class/misc/hw_random/rng_current" },
	{ "hwrng_age_seconds", SYSFS "hwrng_age" },
	{ "backend", SYSFS "backend" },
	{ "cipher", SYSFS "cipher" },
	{ "generation", SYSFS "generation" },
	{ "clone_detection", SYSFS "clone_detection" },
};

static const char status_help[] =
"usage: wallace status [--json]\n"
"Shows how the module's last read of the hardware generator went (ok, absent,\n"
"failed or timeout), the time since one succeeded, the back end, the cipher of\n"
"unseeded words, the root key's generation, and whether the kernel can tell the\n"
"module that its virtual machine was cloned. Exits with 1 if the module is not\n"
"loaded.\n";

static const char reseed_help[] =
"usage: wallace reseed\n"
"Has the module read the hardware generator again. Needs root. Exits with 1 if\n"
"that fails; the module then goes on with the kernel's generator.\n";

static bool module_is_loaded(void)
{
	return !access(SYSFS "hwrng", F_OK);
}

/* As modprobe sees it. */
static bool module_is_installed(void)
{
	char path[sizeof("/lib/modules//modules.dep") + sizeof(struct utsname)], *line = NULL;
	struct utsname kernel;
	bool found = false;
	size_t room;
	FILE *list;

	uname(&kernel);
	snprintf(path, sizeof(path), "/lib/modules/%s/modules.dep", kernel.release);
	list = fopen(path, "re");
	if (!list)
		return false;
	while (!found && getline(&line, &room, list) > 0)
		found = strstr(line, "/wallace.ko");
	free(line);
	fclose(list);
	return found;
}

bool module_is_absent(void)
{
	return !module_is_loaded() && access(DEVICE, F_OK) && !module_is_installed();
}

void die_without_module(void)
{
	die(EXIT_FAILURE, "the module is not loaded%s",
	    module_is_absent() ? ", nor installed for this kernel" :
				 "; run 'modprobe wallace' as root");
}

/* A number, a string, or null for what is missing or has never happened. */
static json_t *read_attribute(const char *path)
{
	FILE *file = fopen(path, "re");
	char line[200] = "";

	if (file) {
		if (!fgets(line, sizeof(line), file))
			line[0] = '\0';
		fclose(file);
	}
	line[strcspn(line, "\n")] = '\0';
	if (!line[0] || !strcmp(line, "never"))
		return json_null();
	if (!line[strspn(line, "0123456789")])
		return json_integer(strtoll(line, NULL, 10));
	return json_string(line);
}

static void print_text(json_t *status)
{
	const char *key;
	json_t *value;

	json_object_foreach(status, key, value) {
		if (json_is_string(value))
			printf("%-19s%s\n", key, json_string_value(value));
		else if (json_is_integer(value))
			printf("%-19s%lld\n", key, (long long)json_integer_value(value));
		else if (json_is_boolean(value))
			printf("%-19s%s\n", key, json_is_true(value) ? "yes" : "no");
	}
}

int cmd_status(int argc, char **argv)
{
	static const struct option options[] = { { "json", no_argument, NULL, 'j' }, {} };
	bool loaded = module_is_loaded(), as_json = false;
	json_t *status = json_pack("{sb}", "loaded", loaded);

	while (next_option(argc, argv, options, status_help) != -1)
		as_json = true;
	if (optind != argc)
		die(EXIT_USAGE, "status takes no arguments");

	for (size_t i = 0; i < ARRAY_SIZE(attributes); i++)
		json_object_set_new(status, attributes[i].key,
				    loaded ? read_attribute(attributes[i].path) : json_null());
	json_object_set_new(status, "process_backend", json_string(wallace_process_backend()));
	json_object_set_new(status, "process_cipher", json_string(wallace_process_cipher()));
	if (as_json) {
		json_dumpf(status, stdout, JSON_INDENT(2));
		putchar('\n');
	} else {
		print_text(status);
	}
	json_decref(status);
	fflush(stdout);
	if (!loaded)
		die_without_module();
	return EXIT_SUCCESS;
}

int cmd_reseed(int argc, char **argv)
{
	static const struct option options[] = { {} };
	int fd;

	next_option(argc, argv, options, reseed_help);
	if (optind != argc)
		die(EXIT_USAGE, "reseed takes no arguments");
	fd = open(DEVICE, O_RDONLY | O_CLOEXEC | O_NOCTTY);
	if (fd < 0 && !module_is_loaded())
		die_without_module();
	if (fd < 0)
		die(EXIT_FAILURE, DEVICE ": %m");
	if (!ioctl(fd, WALLACE_IOC_RESEED, 0))
		return close(fd);
	if (errno == ENOTTY)
		die(EXIT_FAILURE, DEVICE " is not a wallace device; remove it and reload the module");
	if (errno == EPERM)
		die(EXIT_FAILURE, "no permission: only the host's root may reseed");
	die(EXIT_FAILURE, "no hardware seed: %s",
	    json_string_value(read_attribute(SYSFS "hwrng_detail")) ?: "see the kernel's log");
}
