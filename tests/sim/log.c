// SPDX-License-Identifier: GPL-2.0
/* The list of breaches and the log of transfers. Only reading the log formats it. */

#include <linux/sizes.h>

#include "sim.h"

#define BREACHES	256
#define ENTRIES		4096
#define MAX_WRITE	1024

static char breaches[BREACHES][96];
static unsigned int breach_count;

struct entry {
	char name[SIM_NAME_SIZE];
	const char *event;
	/* Where a write's data is in the ring of bytes. */
	u32 start;
	u16 reg, len;
	bool read, failed;
};

static struct entry entries[ENTRIES];
static u32 next_entry, entry_count;
static u8 bytes[SZ_256K];
static u32 next_byte, byte_count;

/* Keeps the first breaches, which explain the later ones. */
void sim_breach(const char *name, const char *format, ...)
{
	va_list args;
	struct va_format text = { .fmt = format, .va = &args };

	if (breach_count == BREACHES)
		return;

	va_start(args, format);
	scnprintf(breaches[breach_count++], sizeof(breaches[0]), "%s: %pV", name, &text);
	va_end(args);
}

void sim_breaches_clear(void)
{
	breach_count = 0;
}

int sim_breaches_show(struct seq_file *m, void *unused)
{
	guard(mutex)(&sim_lock);
	for (int i = 0; i < breach_count; i++)
		seq_printf(m, "%s\n", breaches[i]);
	return 0;
}

static struct entry *add_entry(const char *name, const char *event)
{
	struct entry *entry = &entries[next_entry++ % ENTRIES];

	if (entry_count < ENTRIES)
		entry_count++;
	memcpy(entry->name, name, SIM_NAME_SIZE);
	entry->event = event;
	entry->start = next_byte;
	return entry;
}

void sim_log_event(const char *name, const char *event)
{
	add_entry(name, event);
}

void sim_log_message(const char *name, const struct sim_message *message, u32 reg, bool failed)
{
	struct entry *entry = add_entry(name, NULL);

	entry->reg = reg;
	entry->len = message->len;
	entry->read = message->read;
	entry->failed = failed;
	if (message->read)
		return;

	entry->len = min(message->len, MAX_WRITE);
	for (int i = 0; i < entry->len; i++)
		bytes[next_byte++ % sizeof(bytes)] = message->data[i];
	byte_count = min(byte_count + entry->len, sizeof(bytes));
}

void sim_log_clear(void)
{
	entry_count = 0;
	byte_count = 0;
}

static void show_entry(struct seq_file *m, const struct entry *entry)
{
	if (entry->event) {
		seq_printf(m, "%s %s\n", entry->name, entry->event);
		return;
	}

	if (entry->read) {
		seq_printf(m, "%s R 0x%03x %u", entry->name, entry->reg, entry->len);
	} else {
		seq_printf(m, "%s W 0x%03x", entry->name, entry->reg);
		for (int i = 0; i < entry->len; i++) {
			u8 byte = bytes[(entry->start + i) % sizeof(bytes)];
			char text[] = { ' ', hex_asc_hi(byte), hex_asc_lo(byte) };

			seq_write(m, text, sizeof(text));
		}
	}
	seq_puts(m, entry->failed ? " failed\n" : "\n");
}

static int log_show(struct seq_file *m, void *unused)
{
	guard(mutex)(&sim_lock);
	for (u32 i = next_entry - entry_count; i != next_entry; i++) {
		const struct entry *entry = &entries[i % ENTRIES];

		/* Long writes can push an entry's data out before the entry. */
		if (next_byte - entry->start <= sizeof(bytes))
			show_entry(m, entry);
	}
	return 0;
}

static int log_open(struct inode *inode, struct file *file)
{
	size_t size = PAGE_SIZE + 32 * READ_ONCE(entry_count) + 3 * READ_ONCE(byte_count);

	return single_open_size(file, log_show, NULL, size);
}

const struct proc_ops sim_log_ops = {
	.proc_open = log_open,
	.proc_read_iter = seq_read_iter,
	.proc_lseek = seq_lseek,
	.proc_release = single_release,
};
