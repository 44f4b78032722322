// SPDX-License-Identifier: GPL-2.0

#include <linux/delay.h>
#include <linux/sched/signal.h>

#include "../helpers.h"

void lp5xxx_usleep_range(unsigned long min, unsigned long max)
{
	usleep_range(min, max);
}

static DEFINE_MUTEX(lp5xxx_globals);

void lp5xxx_globals_lock(void)
{
	mutex_lock(&lp5xxx_globals);
}

void lp5xxx_globals_unlock(void)
{
	mutex_unlock(&lp5xxx_globals);
}

void lp5xxx_lock_init(struct lp5xxx_lock *lock, const char *name, struct lock_class_key *key)
{
	raw_spin_lock_init(&lock->raw);
	lockdep_set_class_and_name(&lock->raw, key, name);
}

unsigned long lp5xxx_lock(struct lp5xxx_lock *lock) __acquires(&lock->raw)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&lock->raw, flags);
	return flags;
}

void lp5xxx_unlock(struct lp5xxx_lock *lock, unsigned long flags) __releases(&lock->raw)
{
	raw_spin_unlock_irqrestore(&lock->raw, flags);
}

void lp5xxx_rwsem_init(struct rw_semaphore *lock, const char *name, struct lock_class_key *key)
{
	__init_rwsem(lock, name, key);
}

void lp5xxx_event_init(struct lp5xxx_event *event)
{
	init_waitqueue_head(&event->queue);
	atomic_set(&event->count, 0);
}

int lp5xxx_event_count(struct lp5xxx_event *event)
{
	return atomic_read_acquire(&event->count);
}

void lp5xxx_event_notify(struct lp5xxx_event *event)
{
	atomic_inc_return_release(&event->count);
	/* Its barrier pairs with that of prepare_to_wait() below. */
	if (wq_has_sleeper(&event->queue))
		wake_up_all(&event->queue);
}

/* Sleeps unless there has been a notification since the count was @seen. It may wake early. */
int lp5xxx_event_wait(struct lp5xxx_event *event, int seen, ktime_t deadline, unsigned int state)
{
	DEFINE_WAIT(wait);

	if (signal_pending_state(state, current))
		return state == TASK_INTERRUPTIBLE ? -ERESTARTSYS : -EINTR;

	prepare_to_wait(&event->queue, &wait, state);
	if (atomic_read(&event->count) == seen)
		schedule_hrtimeout(deadline == KTIME_MAX ? NULL : &deadline, HRTIMER_MODE_ABS);
	finish_wait(&event->queue, &wait);
	return 0;
}

static enum hrtimer_restart work_timer_expired(struct hrtimer *timer)
{
	queue_work(system_dfl_wq, &container_of(timer, struct lp5xxx_work, timer)->work);
	return HRTIMER_NORESTART;
}

void lp5xxx_work_init(struct lp5xxx_work *work, work_func_t func)
{
	INIT_WORK(&work->work, func);
	hrtimer_setup(&work->timer, work_timer_expired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
}

void lp5xxx_work_schedule(struct lp5xxx_work *work, ktime_t time)
{
	if (time && ktime_after(time, ktime_get())) {
		hrtimer_start(&work->timer, time, HRTIMER_MODE_ABS);
	} else {
		queue_work(system_dfl_wq, &work->work);
		hrtimer_try_to_cancel(&work->timer);
	}
}

void lp5xxx_work_cancel(struct lp5xxx_work *work)
{
	/* The timer first, since it queues the work. */
	hrtimer_cancel(&work->timer);
	cancel_work_sync(&work->work);
}
