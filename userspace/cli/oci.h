/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the hook needs from an OCI runtime's two JSON documents. */
#ifndef WALLACE_OCI_H
#define WALLACE_OCI_H

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>

#include "seedfile.h"

#define OCI_NAME_ANNOTATION	"wallace.seed.name"
#define OCI_DERIVE_ANNOTATION	"wallace.seed.derive"

struct oci_container {
	char name[SEED_NAME_MAX + 1];
	char bundle[PATH_MAX];
	char root[PATH_MAX];
	char label[PATH_MAX];	/* for SELinux, or empty */
	bool named;		/* @name is an annotation, and not the id */
	bool must_derive;	/* and a random seed will not do */
	pid_t pid;
	uid_t uid;
	gid_t gid;
};

/* Each returns NULL, or a sentence on what is wrong. The state comes first. */
const char *oci_read_state(struct oci_container *container, FILE *state);
const char *oci_read_config(struct oci_container *container, FILE *config);
/* Finds the configuration in the bundle, and reads it. */
const char *oci_read_bundle(struct oci_container *container);

#endif
