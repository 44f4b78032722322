// SPDX-License-Identifier: GPL-2.0
/*
 * Rust prints through "%pA", which vsnprintf() refuses without CONFIG_RUST, and
 * with it would hand to another build of core than the module's. The linker's --wrap
 * sends the module's calls here, to be formatted first. Calls without "%pA" go on as they came.
 */

#include <linux/bug.h>
#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/printk.h>
#include <linux/seq_file.h>
#include <linux/string.h>

/* Nearly all that a log record holds, in a frame that a 32-bit kernel allows. */
#define MESSAGE_SIZE 960

/* Older series do not declare it. */
typeof(char *(char *buf, char *end, const void *arguments)) rust_fmt_argument;

static const char rust_arguments[] = "%pA";

/* As vsnprintf() with no final NUL, for the "%s" and "%pA" of Rust's formats. */
static size_t format(char *buf, size_t size, const char *fmt, va_list args)
{
	char *at = buf, *end = buf + size;

	while (*fmt) {
		const char *text = fmt;
		size_t len = 1;

		if (str_has_prefix(fmt, rust_arguments)) {
			at = rust_fmt_argument(at, end, va_arg(args, void *));
			fmt += strlen(rust_arguments);
			continue;
		}
		if (str_has_prefix(fmt, "%s")) {
			text = va_arg(args, const char *);
			len = strlen(text);
			fmt += 2;
		} else if (WARN_ON_ONCE(*fmt++ == '%')) {
			break;
		}
		for (; len; len--, at++, text++)
			if (at < end)
				*at = *text;
	}
	return at - buf;
}

static __maybe_unused char *message(char *buf, const char *fmt, va_list args)
{
	size_t len = format(buf, MESSAGE_SIZE - 1, fmt, args);

	buf[min_t(size_t, len, MESSAGE_SIZE - 1)] = '\0';
	return buf;
}

#ifdef NEED__printk
typeof(_printk) __real__printk, __wrap__printk;

int __wrap__printk(const char *fmt, ...)
{
	char buf[MESSAGE_SIZE];
	va_list args;
	int len;

	va_start(args, fmt);
	if (strstr(fmt, rust_arguments))
		len = __real__printk("%s", message(buf, fmt, args));
	else
		len = vprintk(fmt, args);
	va_end(args);
	return len;
}
#endif

#ifdef NEED__dev_printk
typeof(_dev_printk) __real__dev_printk, __wrap__dev_printk;

void __wrap__dev_printk(const char *level, const struct device *dev, const char *fmt, ...)
{
	char buf[MESSAGE_SIZE];
	va_list args;
	struct va_format plain = { .fmt = fmt, .va = &args };

	va_start(args, fmt);
	if (strstr(fmt, rust_arguments))
		__real__dev_printk(level, dev, "%s", message(buf, fmt, args));
	else
		__real__dev_printk(level, dev, "%pV", &plain);
	va_end(args);
}
#endif

#ifdef NEED_dev_err_probe
typeof(dev_err_probe) __real_dev_err_probe, __wrap_dev_err_probe;

int __wrap_dev_err_probe(const struct device *dev, int err, const char *fmt, ...)
{
	char buf[MESSAGE_SIZE];
	va_list args;
	struct va_format plain = { .fmt = fmt, .va = &args };

	va_start(args, fmt);
	if (strstr(fmt, rust_arguments))
		err = __real_dev_err_probe(dev, err, "%s", message(buf, fmt, args));
	else
		err = __real_dev_err_probe(dev, err, "%pV", &plain);
	va_end(args);
	return err;
}
#endif

#ifdef NEED_seq_printf
typeof(seq_printf) __real_seq_printf, __wrap_seq_printf;

void __wrap_seq_printf(struct seq_file *m, const char *fmt, ...)
{
	size_t room, len;
	va_list args;
	char *buf;

	va_start(args, fmt);
	if (strstr(fmt, rust_arguments)) {
		room = seq_get_buf(m, &buf);
		len = format(buf, room, fmt, args);
		/* After an overflow, seq_read() tries again with a larger buffer. */
		seq_commit(m, len < room ? len : -1);
	} else {
		seq_vprintf(m, fmt, args);
	}
	va_end(args);
}
#endif
