// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The ring: pages that a process maps and the engine writes into.
 *
 * We never read them, so whatever the process does to them or to its mapping
 * can harm only itself. A file has one ring in its life, for the address space
 * that mapped it, so no other holder of the descriptor sees those samples. Every
 * mapping holds the file, so the ring is simply freed with that.
 *
 * A process that knows nothing of refills must still find samples there. So until
 * the first refill, a page gets its samples when it is first touched. They come from a
 * twin of the stream, as a fault may not take the stream's own lock. A client that
 * refills before it looks pays for none of them.
 */
#include <linux/cacheinfo.h>
#include <linux/math64.h>
#include <linux/mm.h>
#include <linux/sched/mm.h>
#include <linux/sched/signal.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include "driver.h"

/* What is made or wiped between two chances for others to run. */
#define PIECE_BYTES SZ_64K

struct wallace_ring {
	void *memory;
	size_t bytes;
	struct mm_struct *mm;	/* only compared; the reference keeps its address from reuse */
	kuid_t user;
	/* Under the stream's lock. */
	u64 consumed;
	u64 produced;
	/* Comes after the stream's lock and mmap_lock, and guards what follows. */
	struct mutex twin_lock;
	struct wallace_stream *twin;	/* NULL once it has no more to do */
	size_t prefilled;
};

static struct wallace_ring *ring_alloc(const struct file *file, size_t bytes)
{
	struct wallace_ring *ring = kzalloc(sizeof(*ring), GFP_KERNEL_ACCOUNT);
	int error;

	if (!ring)
		return ERR_PTR(-ENOMEM);
	error = wallace_quota_charge(&ring->user, bytes);
	if (error)
		goto free;
	ring->memory = __vmalloc(bytes, GFP_KERNEL_ACCOUNT | __GFP_ZERO | __GFP_NOWARN);
	if (!ring->memory) {
		error = -ENOMEM;
		goto refund;
	}
	ring->twin = wallace_stream_twin(file->private_data, READ_ONCE(file->f_pos));
	if (IS_ERR(ring->twin)) {
		error = PTR_ERR(ring->twin);
		goto unmap;
	}
	mutex_init(&ring->twin_lock);
	ring->bytes = bytes;
	ring->mm = current->mm;
	mmgrab(ring->mm);
	return ring;

unmap:
	vfree(ring->memory);
refund:
	wallace_quota_refund(ring->user, bytes);
free:
	kfree(ring);
	return ERR_PTR(error);
}

void wallace_ring_free(struct wallace_ring *ring)
{
	size_t at;

	if (!ring)
		return;
	for (at = 0; at < ring->bytes; at += PIECE_BYTES) {
		memzero_explicit(ring->memory + at, min_t(size_t, ring->bytes - at, PIECE_BYTES));
		cond_resched();
	}
	wallace_stream_destroy(ring->twin);
	vfree(ring->memory);
	wallace_quota_refund(ring->user, ring->bytes);
	mmdrop(ring->mm);
	kfree(ring);
}

static void end_prefill(struct wallace_ring *ring)
{
	lockdep_assert_held(&ring->twin_lock);
	wallace_stream_destroy(ring->twin);
	ring->twin = NULL;
}

/* Gives the ring its first samples up to byte @last. Only a fatal signal makes it fail. */
static bool prefill(struct wallace_ring *ring, size_t last)
{
	bool done;

	if (mutex_lock_killable(&ring->twin_lock))
		return false;
	while (!(done = !ring->twin || ring->prefilled > last) && !fatal_signal_pending(current)) {
		size_t bytes = min_t(size_t, ring->bytes - ring->prefilled, PIECE_BYTES);

		wallace_stream_read(ring->twin, ring->memory + ring->prefilled, bytes);
		ring->prefilled += bytes;
		if (ring->prefilled == ring->bytes)
			end_prefill(ring);
	}
	mutex_unlock(&ring->twin_lock);
	return done;
}

static vm_fault_t ring_fault(struct vm_fault *fault)
{
	struct wallace_ring *ring = fault->vma->vm_private_data;
	const size_t at = fault->pgoff << PAGE_SHIFT;

	if (fault->pgoff >= ring->bytes >> PAGE_SHIFT || !prefill(ring, at))
		return VM_FAULT_SIGBUS;
	fault->page = vmalloc_to_page(ring->memory + at);
	get_page(fault->page);
	return 0;
}

static const struct vm_operations_struct ring_vm_ops = { .fault = ring_fault };

static int map_ring(struct file *file, struct vm_area_struct *vma)
{
	struct wallace_stream *stream = file->private_data;
	size_t bytes = vma->vm_end - vma->vm_start;
	struct wallace_ring *ring;

	if (bytes > WALLACE_RING_MAX)
		return -EINVAL;
	if (READ_ONCE(stream->ring))
		return -EBUSY;
	ring = ring_alloc(file, bytes);
	if (IS_ERR(ring))
		return PTR_ERR(ring);
	if (cmpxchg(&stream->ring, NULL, ring)) {
		wallace_ring_free(ring);
		return -EBUSY;
	}
	vm_flags_mod(vma, VM_DONTCOPY | VM_DONTDUMP | VM_DONTEXPAND, 0);
	vma->vm_private_data = ring;
	vma->vm_ops = &ring_vm_ops;
	return 0;
}

static vm_fault_t clone_page_fault(struct vm_fault *fault)
{
	fault->page = wallace_clone_page;
	get_page(fault->page);
	return 0;
}

static const struct vm_operations_struct clone_page_vm_ops = { .fault = clone_page_fault };

/* All users share this page. Without VM_MAYWRITE, neither mprotect() nor ptrace can write it. */
static int map_clone_page(struct vm_area_struct *vma)
{
	if (vma_pages(vma) != 1)
		return -EINVAL;
	if (vma->vm_flags & VM_WRITE)
		return -EPERM;
	vm_flags_mod(vma, VM_DONTEXPAND, VM_MAYWRITE);
	vma->vm_ops = &clone_page_vm_ops;
	return 0;
}

int wallace_mmap(struct file *file, struct vm_area_struct *vma)
{
	/* We write through addresses of our own, so the process would see stale samples. */
	if (cpu_dcache_is_aliasing())
		return -ENODEV;
	if (!(vma->vm_flags & VM_MAYSHARE))
		return -EINVAL;
	switch (vma->vm_pgoff) {
	case WALLACE_MMAP_RING >> PAGE_SHIFT:
		return map_ring(file, vma);
	case WALLACE_MMAP_CLONES >> PAGE_SHIFT:
		return map_clone_page(vma);
	default:
		return -EINVAL;
	}
}

static int refill_locked(struct file *file, struct wallace_ring *ring, u64 consumed,
			 u64 __user *produced)
{
	struct wallace_stream *stream = file->private_data;
	const bool seeded = wallace_engine_is_seeded(&stream->engine);
	const u64 full = consumed + ring->bytes;
	const loff_t position = READ_ONCE(file->f_pos);

	if (consumed < ring->consumed || consumed > ring->produced)
		return -EINVAL;
	if (seeded && full - ring->produced > S64_MAX - position)
		return -EOVERFLOW;
	/* First, so that a bad pointer changes nothing. */
	if (put_user(full, produced))
		return -EFAULT;

	/* The process may have used its first samples, or written over them. All are replaced. */
	if (!ring->produced) {
		mutex_lock(&ring->twin_lock);
		end_prefill(ring);
		mutex_unlock(&ring->twin_lock);
	}
	ring->consumed = consumed;
	if (seeded)
		wallace_engine_seek(&stream->engine, position);
	while (ring->produced < full && !fatal_signal_pending(current)) {
		u32 at;

		div_u64_rem(ring->produced, ring->bytes, &at);
		ring->produced += wallace_stream_fill(stream, ring->memory + at,
						      min_t(u64, full - ring->produced, ring->bytes - at));
	}
	if (seeded)
		file->f_pos = wallace_engine_tell(&stream->engine);
	return ring->produced < full ? -EINTR : 0;
}

/* A refill is a read into the ring: it takes the same locks, and moves the same position. */
int wallace_ring_refill(struct file *file, u64 consumed, u64 __user *produced)
{
	struct wallace_stream *stream = file->private_data;
	/* Pairs with the cmpxchg() in map_ring(). */
	struct wallace_ring *ring = smp_load_acquire(&stream->ring);
	const bool has_position = file->f_mode & FMODE_ATOMIC_POS;
	int error;

	if (!ring)
		return -ENXIO;
	if (ring->mm != current->mm)
		return -EPERM;
	if (has_position && mutex_lock_killable(&file->f_pos_lock))
		return -EINTR;
	error = mutex_lock_killable(&stream->lock);
	if (!error) {
		error = refill_locked(file, ring, consumed, produced);
		mutex_unlock(&stream->lock);
	}
	if (has_position)
		mutex_unlock(&file->f_pos_lock);
	return error;
}
