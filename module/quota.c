// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Rings cannot be swapped out, so each user may hold only so much of them. */
#include <linux/cred.h>
#include <linux/module.h>
#include <linux/sizes.h>
#include <linux/user_namespace.h>
#include <linux/xarray.h>

#include "driver.h"

static unsigned int ring_user_limit_mb = 256;
module_param(ring_user_limit_mb, uint, 0644);
MODULE_PARM_DESC(ring_user_limit_mb, "MiB of rings that one user may hold (default 256)");

/* By uid, in pages. A user with none has no entry. */
static DEFINE_XARRAY(held);
static DEFINE_MUTEX(held_lock);

u64 wallace_quota_limit(void)
{
	return (u64)READ_ONCE(ring_user_limit_mb) * SZ_1M;
}

/* Whoever made a user namespace pays for all its ids, or each would bring a new allowance. */
static kuid_t payer(void)
{
	const struct user_namespace *namespace;
	kuid_t user = current_uid();

	for (namespace = current_user_ns(); namespace->parent; namespace = namespace->parent)
		if (!uid_eq(namespace->owner, GLOBAL_ROOT_UID))
			user = namespace->owner;
	return user;
}

static unsigned long pages_held(kuid_t user)
{
	return xa_to_value(xa_load(&held, __kuid_val(user)));
}

/* Can fail only where it adds a user. */
static int set_pages_held(kuid_t user, unsigned long pages)
{
	return xa_err(xa_store(&held, __kuid_val(user), pages ? xa_mk_value(pages) : NULL,
			       GFP_KERNEL));
}

/* Charges the current user, whom it names in *@user for the refund. */
int wallace_quota_charge(kuid_t *user, size_t bytes)
{
	unsigned long pages;
	int error = -EDQUOT;

	*user = payer();
	mutex_lock(&held_lock);
	pages = pages_held(*user) + (bytes >> PAGE_SHIFT);
	if (pages <= wallace_quota_limit() >> PAGE_SHIFT)
		error = set_pages_held(*user, pages);
	mutex_unlock(&held_lock);
	return error;
}

void wallace_quota_refund(kuid_t user, size_t bytes)
{
	mutex_lock(&held_lock);
	set_pages_held(user, pages_held(user) - (bytes >> PAGE_SHIFT));
	mutex_unlock(&held_lock);
}
