// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <jansson.h>
#include <stdbool.h>
#include <string.h>
#include <unistd.h>

#include "oci.h"

/* Far above a configuration with a full seccomp profile. */
#define DOCUMENT_LIMIT_MIB 16

static char fault[PATH_MAX + 300];

#define FAULT(...) (snprintf(fault, sizeof(fault), __VA_ARGS__), fault)

struct input {
	FILE *file;
	size_t bytes;
};

static size_t read_some(void *buffer, size_t room, void *argument)
{
	struct input *input = argument;
	size_t got = fread(buffer, 1, room, input->file);

	input->bytes += got;
	return input->bytes > DOCUMENT_LIMIT_MIB << 20 ? 0 : got;
}

/*
 * Numbers are read as doubles, since limits are often 2^64 - 1, which the
 * library's integers cannot hold. Sets @fault where it returns NULL.
 */
static json_t *load(FILE *file, const char *what)
{
	struct input input = { .file = file };
	json_error_t error;
	json_t *document = json_load_callback(read_some, &input, JSON_DECODE_INT_AS_REAL, &error);

	if (input.bytes > DOCUMENT_LIMIT_MIB << 20) {
		FAULT("%s is longer than %d MiB", what, DOCUMENT_LIMIT_MIB);
		json_decref(document);
		return NULL;
	}
	if (!document)
		FAULT("%s is not JSON: line %d: %s", what, error.line, error.text);
	return document;
}

static bool is_whole(double value, double least, double most)
{
	return value >= least && value <= most && value == (long long)value;
}

/* Returns false if it does not fit. */
static bool copy(char *to, size_t room, const char *from)
{
	return memccpy(to, from, '\0', room);
}

const char *oci_read_state(struct oci_container *container, FILE *file)
{
	json_t *state = load(file, "the container's state");
	const char *name, *derive = NULL, *bundle, *result = NULL;
	json_error_t error;
	double pid;

	if (!state)
		return fault;
	if (json_unpack_ex(state, &error, 0, "{ss sF ss}", "id", &name, "pid", &pid, "bundle",
			   &bundle)) {
		json_decref(state);
		return FAULT("the container's state needs an id, a pid and a bundle: %s",
			     error.text);
	}
	container->named = !json_unpack(state, "{s{ss}}", "annotations", OCI_NAME_ANNOTATION, &name);
	json_unpack(state, "{s{ss}}", "annotations", OCI_DERIVE_ANNOTATION, &derive);
	container->must_derive = json_object_get(json_object_get(state, "annotations"), OCI_DERIVE_ANNOTATION);

	if (container->must_derive && (!derive || !*derive))
		result = OCI_DERIVE_ANNOTATION " needs the seed's name as its value";
	else if (derive && container->named && strcmp(derive, name))
		result = OCI_DERIVE_ANNOTATION " and " OCI_NAME_ANNOTATION " give different names; use only the first";
	else if (!is_whole(pid, 1, INT_MAX))
		result = "the container's pid is out of range; is this a createRuntime hook?";
	else if (bundle[0] != '/' || !copy(container->bundle, sizeof(container->bundle), bundle))
		result = "the container's bundle is not an absolute path of a sane length";
	else if (!copy(container->name, sizeof(container->name), derive ?: name))
		result = FAULT("the container's name is longer than %d bytes", SEED_NAME_MAX);
	else
		container->pid = pid;
	container->named |= container->must_derive;
	json_decref(state);
	return result;
}

const char *oci_read_config(struct oci_container *container, FILE *file)
{
	json_t *config = load(file, "config.json");
	const char *root, *label = "", *result = NULL;
	double uid = 0, gid = 0;
	json_error_t error;

	if (!config)
		return fault;
	json_unpack(config, "{s{ss}}", "linux", "mountLabel", &label);
	if (json_unpack_ex(config, &error, 0, "{s{ss} s?{s?{s?F s?F}}}", "root", "path", &root,
			   "process", "user", "uid", &uid, "gid", &gid)) {
		result = FAULT("config.json needs a root.path, and numbers for its user: %s",
			       error.text);
	} else if (!is_whole(uid, 0, UINT_MAX - 1) || !is_whole(gid, 0, UINT_MAX - 1)) {
		result = "config.json has a uid or gid that is out of range";
	} else if (snprintf(container->root, sizeof(container->root), "%s/%s",
			    root[0] == '/' ? "" : container->bundle, root) >= PATH_MAX) {
		result = "config.json has a root.path that is too long";
	} else if (!copy(container->label, sizeof(container->label), label)) {
		result = "config.json has a linux.mountLabel that is too long";
	} else {
		container->uid = uid;
		container->gid = gid;
	}
	json_decref(config);
	return result;
}

/*
 * crun 1.8 reports its working directory as the bundle, and loses that when it makes
 * a user namespace. The container's process, which is still crun, has kept it.
 */
static void recover_bundle(struct oci_container *container)
{
	char link[sizeof("/proc/2147483647/cwd")];
	ssize_t length;

	if (strcmp(container->bundle, "/") || !access("/config.json", F_OK))
		return;
	snprintf(link, sizeof(link), "/proc/%d/cwd", container->pid);
	length = readlink(link, container->bundle, sizeof(container->bundle) - 1);
	if (length > 0)
		container->bundle[length] = '\0';
}

const char *oci_read_bundle(struct oci_container *container)
{
	char path[PATH_MAX + sizeof("/config.json")];
	const char *result;
	FILE *file;

	recover_bundle(container);
	snprintf(path, sizeof(path), "%s/config.json", container->bundle);
	file = fopen(path, "re");
	if (!file)
		return FAULT("%s: %m", path);
	result = oci_read_config(container, file);
	fclose(file);
	return result;
}
