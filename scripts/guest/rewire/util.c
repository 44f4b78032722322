// SPDX-License-Identifier: GPL-2.0
/* Messages, memory and strings. */

#include <regex.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "rewire.h"

static char *format_list(const char *pattern, va_list arguments)
{
	char *text;

	if (vasprintf(&text, pattern, arguments) < 0)
		abort();
	return text;
}

char *format(const char *pattern, ...)
{
	va_list arguments;
	char *text;

	va_start(arguments, pattern);
	text = format_list(pattern, arguments);
	va_end(arguments);
	return text;
}

void fail(const char *pattern, ...)
{
	va_list arguments;

	va_start(arguments, pattern);
	fprintf(stderr, "error: %s\n", format_list(pattern, arguments));
	va_end(arguments);
	exit(1);
}

static void say_once(const char *kind, const char *pattern, va_list arguments)
{
	static const char *said = "";
	char *line = format("%s: %s\n", kind, format_list(pattern, arguments));

	if (strstr(said, line))
		return;
	fputs(line, stderr);
	said = format("%s%s", said, line);
}

void note_once(const char *pattern, ...)
{
	va_list arguments;

	va_start(arguments, pattern);
	say_once("note", pattern, arguments);
	va_end(arguments);
}

void warn_once(const char *pattern, ...)
{
	va_list arguments;

	va_start(arguments, pattern);
	say_once("warning", pattern, arguments);
	va_end(arguments);
}

void *allocate(size_t size)
{
	void *memory = calloc(1, size);

	if (!memory)
		fail("out of memory");
	return memory;
}

bool matches(const char *text, const char *regex)
{
	regex_t compiled;
	bool found;

	if (regcomp(&compiled, regex, REG_EXTENDED | REG_NOSUB))
		abort();
	found = !regexec(&compiled, text, 0, NULL, 0);
	regfree(&compiled);
	return found;
}
