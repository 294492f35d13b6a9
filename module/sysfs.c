// SPDX-License-Identifier: GPL-2.0 OR MIT
/* /sys/kernel/wallace: the module's state, for anyone to read. */
#include <linux/kobject.h>
#include <linux/sysfs.h>

#include "driver.h"

static ssize_t hwrng_show(struct kobject *object, struct kobj_attribute *attribute, char *page)
{
	return sysfs_emit(page, "%s\n", wallace_hwrng_status().state);
}

static ssize_t hwrng_detail_show(struct kobject *object, struct kobj_attribute *attribute,
				 char *page)
{
	return sysfs_emit(page, "%s\n", wallace_hwrng_status().detail);
}

static ssize_t hwrng_age_show(struct kobject *object, struct kobj_attribute *attribute, char *page)
{
	time64_t age = wallace_hwrng_status().age;

	return age < 0 ? sysfs_emit(page, "never\n") : sysfs_emit(page, "%lld\n", age);
}

static ssize_t backend_show(struct kobject *object, struct kobj_attribute *attribute, char *page)
{
	return sysfs_emit(page, "%s\n", wallace_simd.name);
}

static ssize_t cipher_show(struct kobject *object, struct kobj_attribute *attribute, char *page)
{
	return sysfs_emit(page, "%s\n", wallace_simd.cipher.name);
}

static ssize_t generation_show(struct kobject *object, struct kobj_attribute *attribute, char *page)
{
	return sysfs_emit(page, "%lu\n", READ_ONCE(wallace_generation));
}

static ssize_t clone_detection_show(struct kobject *object, struct kobj_attribute *attribute,
				    char *page)
{
	return sysfs_emit(page, "%s\n", IS_ENABLED(CONFIG_VMGENID) ? "supported" : "unsupported");
}

static struct kobj_attribute hwrng = __ATTR_RO(hwrng);
static struct kobj_attribute hwrng_detail = __ATTR_RO(hwrng_detail);
static struct kobj_attribute hwrng_age = __ATTR_RO(hwrng_age);
static struct kobj_attribute backend = __ATTR_RO(backend);
static struct kobj_attribute cipher = __ATTR_RO(cipher);
static struct kobj_attribute generation = __ATTR_RO(generation);
static struct kobj_attribute clone_detection = __ATTR_RO(clone_detection);

static struct attribute *attributes[] = {
	&hwrng.attr, &hwrng_detail.attr, &hwrng_age.attr, &backend.attr, &cipher.attr,
	&generation.attr, &clone_detection.attr, NULL
};

static const struct attribute_group group = { .name = KBUILD_MODNAME, .attrs = attributes };

int wallace_sysfs_init(void)
{
	return sysfs_create_group(kernel_kobj, &group);
}

void wallace_sysfs_exit(void)
{
	sysfs_remove_group(kernel_kobj, &group);
}
