/* SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause) */
/*
 * Macros that write the LED nodes of a chip. See Documentation/overlays.rst.
 *
 * LP50XX_RING(function, count, colour...)
 *	An LED of 1 to 3 colours on each of the first @count modules.
 *
 * LP586X_MATRIX(function, width, height, colour...)
 *	@height lines of @width LEDs, each of 1 to 5 colours on neighbouring
 *	sinks. A line starts at sink 0 and has 18 sinks.
 *
 * LP50XX_ZONE(function, count, colour...)
 * LP586X_ZONE(function, width, height, colour...)
 *	The same wiring as one LED, a zone, which has a pixel where the ring or
 *	the matrix has an LED.
 *
 * Sizes are plain decimal numbers. A colour is the end of an LED_COLOR_ID_ name,
 * and they go in the order of the outputs. The LEDs are numbered from 0, line
 * by line, in function-enumerator. ti,order keeps the LEDs and their colours in
 * this order, whatever applies the overlay. A macro brings its own ";".
 *
 * Define LP5XXX_RGB_ORDER first to have multi_index and frame list the colours as
 * red, green, blue, white and then the rest, however they are wired. A zone always
 * lists them so.
 */

#ifndef _DT_BINDINGS_LP5XXX_H
#define _DT_BINDINGS_LP5XXX_H

#include <dt-bindings/leds/common.h>

/* Define these first to give every LED, or every colour of one, other properties. */
#ifndef LP5XXX_LED_PROPERTIES
#define LP5XXX_LED_PROPERTIES
#endif
#ifndef LP5XXX_SUB_LED_PROPERTIES
#define LP5XXX_SUB_LED_PROPERTIES default-intensity = <255>;
#endif

/* Define this anew before a macro, for its LEDs to be numbered on from another chip's. */
#ifndef LP5XXX_FIRST_NUMBER
#define LP5XXX_FIRST_NUMBER 0
#endif

#define LP50XX_RING(fn, n, ...) \
	_LP_ON_MODULES(LP50XX_RING, _LP_RING, fn, n, __VA_ARGS__)
#define LP50XX_ZONE(fn, n, ...) \
	_LP_ON_MODULES(LP50XX_ZONE, _LP_RING_ZONE, fn, n, __VA_ARGS__)

#define LP586X_MATRIX(fn, w, h, ...) \
	_LP_ON_LINES(LP586X_MATRIX, _LP_MATRIX, fn, w, h, __VA_ARGS__)
#define LP586X_ZONE(fn, w, h, ...) \
	_LP_ON_LINES(LP586X_ZONE, _LP_MATRIX_ZONE, fn, w, h, __VA_ARGS__)

/*
 * The rest is private. The preprocessor cannot count, so unit addresses are
 * passed along as lists of bare hexadecimal numbers. @spec is (function, colour...).
 */

#define _LP_PASTE(x, y)			x##y
#define _LP_JOIN(x, y)			_LP_PASTE(x, y)
#define _LP_TENTH(a, b, c, d, e, f, g, h, i, j, ...) j
#define _LP_COUNT(...)			_LP_TENTH(__VA_ARGS__, 9, 8, 7, 6, 5, 4, 3, 2, 1)
#define _LP_FIRST(x, ...)		x
#define _LP_APPLY(macro, ...)		macro(__VA_ARGS__)

#define _LP_DROP_1(a, ...)		__VA_ARGS__
#define _LP_DROP_2(a, b, ...)		__VA_ARGS__
#define _LP_DROP_3(a, b, c, ...)	__VA_ARGS__
#define _LP_DROP_4(a, b, c, d, ...)	__VA_ARGS__
#define _LP_DROP_5(a, b, c, d, e, ...)	__VA_ARGS__

#define _LP_IF_0(yes, no)		no
#define _LP_IF_1(yes, no)		yes
#define _LP_IF(bit, yes, no)		_LP_JOIN(_LP_IF_, bit)(yes, no)
#define _LP_NOTHING(...)

/* An entry of a table is "~, value". A name that is not defined gives @otherwise. */
#define _LP_SECOND(a, b, ...)		b
#define _LP_PICK(...)			_LP_SECOND(__VA_ARGS__, ~)
#define _LP_LOOK_UP(table, key, otherwise) _LP_PICK(_LP_JOIN(table, key), otherwise)
#define _LP_CALL(macro, arguments)	macro arguments

/* Whether a size is at most 3, 4, 5, 6, 9, 11, 12 and 18. */
#define _LP_SIZE_1	~, (1, 1, 1, 1, 1, 1, 1, 1)
#define _LP_SIZE_2	~, (1, 1, 1, 1, 1, 1, 1, 1)
#define _LP_SIZE_3	~, (1, 1, 1, 1, 1, 1, 1, 1)
#define _LP_SIZE_4	~, (0, 1, 1, 1, 1, 1, 1, 1)
#define _LP_SIZE_5	~, (0, 0, 1, 1, 1, 1, 1, 1)
#define _LP_SIZE_6	~, (0, 0, 0, 1, 1, 1, 1, 1)
#define _LP_SIZE_7	~, (0, 0, 0, 0, 1, 1, 1, 1)
#define _LP_SIZE_8	~, (0, 0, 0, 0, 1, 1, 1, 1)
#define _LP_SIZE_9	~, (0, 0, 0, 0, 1, 1, 1, 1)
#define _LP_SIZE_10	~, (0, 0, 0, 0, 0, 1, 1, 1)
#define _LP_SIZE_11	~, (0, 0, 0, 0, 0, 1, 1, 1)
#define _LP_SIZE_12	~, (0, 0, 0, 0, 0, 0, 1, 1)
#define _LP_SIZE_13	~, (0, 0, 0, 0, 0, 0, 0, 1)
#define _LP_SIZE_14	~, (0, 0, 0, 0, 0, 0, 0, 1)
#define _LP_SIZE_15	~, (0, 0, 0, 0, 0, 0, 0, 1)
#define _LP_SIZE_16	~, (0, 0, 0, 0, 0, 0, 0, 1)
#define _LP_SIZE_17	~, (0, 0, 0, 0, 0, 0, 0, 1)
#define _LP_SIZE_18	~, (0, 0, 0, 0, 0, 0, 0, 1)

#define _LP_COLUMN_3(a, b, c, d, e, f, g, h)	a
#define _LP_COLUMN_4(a, b, c, d, e, f, g, h)	b
#define _LP_COLUMN_5(a, b, c, d, e, f, g, h)	c
#define _LP_COLUMN_6(a, b, c, d, e, f, g, h)	d
#define _LP_COLUMN_9(a, b, c, d, e, f, g, h)	e
#define _LP_COLUMN_11(a, b, c, d, e, f, g, h)	f
#define _LP_COLUMN_12(a, b, c, d, e, f, g, h)	g
#define _LP_COLUMN_18(a, b, c, d, e, f, g, h)	h

#define _LP_AT_MOST(limit, size) \
	_LP_CALL(_LP_JOIN(_LP_COLUMN_, limit), \
		 _LP_LOOK_UP(_LP_SIZE_, size, (0, 0, 0, 0, 0, 0, 0, 0)))

/* How many LEDs of so many colours fit on a line. */
#define _LP_WIDEST_1	~, 18
#define _LP_WIDEST_2	~, 9
#define _LP_WIDEST_3	~, 6
#define _LP_WIDEST_4	~, 4
#define _LP_WIDEST(...)	_LP_LOOK_UP(_LP_WIDEST_, _LP_COUNT(__VA_ARGS__), 3)

/* That a colour exists, and its rank under LP5XXX_RGB_ORDER. */
#define _LP_COLOUR_RED	~, (1, 0)
#define _LP_COLOUR_GREEN	~, (1, 1)
#define _LP_COLOUR_BLUE	~, (1, 2)
#define _LP_COLOUR_WHITE	~, (1, 3)
#define _LP_COLOUR_AMBER	~, (1, 4)
#define _LP_COLOUR_VIOLET	~, (1, 4)
#define _LP_COLOUR_YELLOW	~, (1, 4)
#define _LP_COLOUR_IR	~, (1, 4)
#define _LP_COLOUR_MULTI	~, (1, 4)
#define _LP_COLOUR_RGB	~, (1, 4)
#define _LP_COLOUR_PURPLE	~, (1, 4)
#define _LP_COLOUR_ORANGE	~, (1, 4)
#define _LP_COLOUR_PINK	~, (1, 4)
#define _LP_COLOUR_CYAN	~, (1, 4)
#define _LP_COLOUR_LIME	~, (1, 4)
#define _LP_IS_COLOUR(hue)	_LP_CALL(_LP_FIRST, _LP_LOOK_UP(_LP_COLOUR_, hue, (0, 0)))
#define _LP_RANK(hue)		_LP_CALL(_LP_SECOND, _LP_LOOK_UP(_LP_COLOUR_, hue, (0, 0)))

/* The preprocessor gives the message, with the file and the line where the macro is used. */
#define _LP_QUOTE(...)		#__VA_ARGS__
#define _LP_PRAGMA(...)		_Pragma(_LP_QUOTE(__VA_ARGS__))
#define _LP_ERROR(...)		_LP_PRAGMA(GCC error _LP_QUOTE(__VA_ARGS__))

#define _LP_BAD_COUNT(macro, fn, n, ...) \
	_LP_ERROR(macro: a count of n is out of range: it must be 1 to 12, in decimal)
#define _LP_BAD_RING_COLOURS(macro, fn, n, ...) \
	_LP_ERROR(macro: the colours __VA_ARGS__ are too many: a module has 3 outputs)
#define _LP_BAD_MATRIX_COLOURS(macro, fn, w, h, ...) \
	_LP_ERROR(macro: the colours __VA_ARGS__ are too many: an LED has at most 5)
#define _LP_BAD_HEIGHT(macro, fn, w, h, ...) \
	_LP_ERROR(macro: a height of h is out of range: it must be 1 to 11, in decimal)
#define _LP_BAD_WIDTH(macro, fn, w, h, ...) \
	_LP_ERROR(macro: a width of w is out of range: it must be 1 to _LP_WIDEST(__VA_ARGS__), \
		  in decimal, since a line has 18 sinks and an LED takes _LP_COUNT(__VA_ARGS__))
#define _LP_BAD_COLOUR(macro, hue) \
	_LP_ERROR(macro: (hue) is not a colour: it must be one of RED, GREEN, BLUE, WHITE, AMBER, \
		  VIOLET, YELLOW, IR, PURPLE, ORANGE, PINK, CYAN and LIME, in capitals)
#define _LP_BAD_FUNCTION(macro, fn) \
	_LP_ERROR(macro: the function fn is not a string: put it in double quotes)

/* A string cannot be pasted, so the name stays apart from it, and is expanded. */
#define _LP_BEFORE_STRING	~, 1,
#define _LP_IS_STRING(x)	_LP_PICK(_LP_BEFORE_STRING##x, 0)

#define _LP_CHECK_COLOUR(macro, hue) \
	_LP_IF(_LP_IS_COLOUR(hue), _LP_NOTHING, _LP_BAD_COLOUR)(macro, hue)
#define _LP_CHECK_COLOURS(macro, a, b, c, d, e, ...) \
	_LP_CHECK_COLOUR(macro, a) _LP_CHECK_COLOUR(macro, b) _LP_CHECK_COLOUR(macro, c) \
	_LP_CHECK_COLOUR(macro, d) _LP_CHECK_COLOUR(macro, e)
#define _LP_CHECK_NAMES(macro, fn, ...) \
	_LP_IF(_LP_IS_STRING(fn), _LP_NOTHING, _LP_BAD_FUNCTION)(macro, fn) \
	_LP_CHECK_COLOURS(macro, __VA_ARGS__, RED, RED, RED, RED)

/* These check the arguments of the public @macro, and call @nodes if the sizes are right. */
#define _LP_ON_MODULES(macro, nodes, fn, n, ...) \
	_LP_CHECK_NAMES(macro, fn, __VA_ARGS__) \
	_LP_IF(_LP_AT_MOST(3, _LP_COUNT(__VA_ARGS__)), \
	       _LP_IF(_LP_AT_MOST(12, n), nodes, _LP_BAD_COUNT), \
	       _LP_BAD_RING_COLOURS)(macro, fn, n, __VA_ARGS__)

#define _LP_ON_LINES(macro, nodes, fn, w, h, ...) \
	_LP_CHECK_NAMES(macro, fn, __VA_ARGS__) \
	_LP_IF(_LP_AT_MOST(5, _LP_COUNT(__VA_ARGS__)), \
	       _LP_IF(_LP_AT_MOST(_LP_WIDEST(__VA_ARGS__), w), \
		      _LP_IF(_LP_AT_MOST(11, h), nodes, _LP_BAD_HEIGHT), \
		      _LP_BAD_WIDTH), \
	       _LP_BAD_MATRIX_COLOURS)(macro, fn, w, h, __VA_ARGS__)

#define _LP_RING(macro, fn, count, ...) \
	_LP_JOIN(_LP_REPEAT_, count)(_LP_MODULE, 1, (fn, __VA_ARGS__), 0, \
				     0, 1, 2, 3, 4, 5, 6, 7, 8, 9, a, b)

#define _LP_MATRIX(macro, fn, width, height, ...) \
	_LP_JOIN(_LP_LINES_, height)(_LP_JOIN(_LP_PIXEL_, _LP_COUNT(__VA_ARGS__)), width, \
				     _LP_COUNT(__VA_ARGS__), (fn, __VA_ARGS__))

#define _LP_NODE(kind, at, hue, ...) \
	kind@at { \
		reg = <_LP_JOIN(0x, at)>; \
		color = <_LP_JOIN(LED_COLOR_ID_, hue)>; \
		__VA_ARGS__ \
	};

#define _LP_NAME(spec, index) \
	function = _LP_FIRST spec; \
	function-enumerator = <(LP5XXX_FIRST_NUMBER + index)>; \
	ti,order = <(index)>; \
	LP5XXX_LED_PROPERTIES

/* @more(at, hue) gives further properties. An LP50xx lists its colours by output by itself. */
#ifdef LP5XXX_RGB_ORDER
#define _LP_DOT_ORDER(at, hue) ti,order = <(_LP_RANK(hue) * 256 + _LP_JOIN(0x, at))>;
#define _LP_OUTPUT_ORDER _LP_DOT_ORDER
#else
#define _LP_DOT_ORDER(at, hue) ti,order = <_LP_JOIN(0x, at)>;
#define _LP_OUTPUT_ORDER(at, hue)
#endif

#define _LP_SUB(more, hues, ...) \
	_LP_NODE(led, _LP_FIRST(__VA_ARGS__), _LP_FIRST hues, \
		 more(_LP_FIRST(__VA_ARGS__), _LP_FIRST hues) LP5XXX_SUB_LED_PROPERTIES)
#define _LP_SUBS_1(more, hues, ...) _LP_SUB(more, hues, __VA_ARGS__)
#define _LP_SUBS_2(more, hues, ...) _LP_SUB(more, hues, __VA_ARGS__) \
	_LP_SUBS_1(more, (_LP_DROP_1 hues), _LP_DROP_1(__VA_ARGS__))
#define _LP_SUBS_3(more, hues, ...) _LP_SUB(more, hues, __VA_ARGS__) \
	_LP_SUBS_2(more, (_LP_DROP_1 hues), _LP_DROP_1(__VA_ARGS__))
#define _LP_SUBS_4(more, hues, ...) _LP_SUB(more, hues, __VA_ARGS__) \
	_LP_SUBS_3(more, (_LP_DROP_1 hues), _LP_DROP_1(__VA_ARGS__))
#define _LP_SUBS_5(more, hues, ...) _LP_SUB(more, hues, __VA_ARGS__) \
	_LP_SUBS_4(more, (_LP_DROP_1 hues), _LP_DROP_1(__VA_ARGS__))

#define _LP_HUE_1 MULTI
#define _LP_HUE_2 MULTI
#define _LP_HUE_3 RGB
#define _LP_HUE_4 RGB
#define _LP_HUE_5 RGB

#define _LP_MULTI(more, n, spec, index, at, ...) \
	_LP_NODE(multi-led, at, _LP_JOIN(_LP_HUE_, n), \
		 #address-cells = <1>; \
		 #size-cells = <0>; \
		 _LP_NAME(spec, index) \
		 _LP_JOIN(_LP_SUBS_, n)(more, (_LP_DROP_1 spec), __VA_ARGS__))

#define _LP_MODULE(n, spec, index, ...) \
	_LP_MULTI(_LP_OUTPUT_ORDER, _LP_APPLY(_LP_COUNT, _LP_DROP_1 spec), spec, index, \
		  _LP_FIRST(__VA_ARGS__), 0, 1, 2)

#define _LP_PIXEL_1(n, spec, index, ...) \
	_LP_NODE(led, _LP_FIRST(__VA_ARGS__), _LP_DROP_1 spec, _LP_NAME(spec, index))
#define _LP_PIXEL_2(n, spec, index, ...) \
	_LP_MULTI(_LP_DOT_ORDER, n, spec, index, _LP_FIRST(__VA_ARGS__), __VA_ARGS__)
#define _LP_PIXEL_3 _LP_PIXEL_2
#define _LP_PIXEL_4 _LP_PIXEL_2
#define _LP_PIXEL_5 _LP_PIXEL_2

/*
 * A zone. @cells(offset, size) lists one output of each pixel: the one that is
 * @offset outputs past the pixel's first.
 */
#define _LP_RING_ZONE(macro, fn, count, ...) \
	_LP_ZONE(_LP_MODULE_CELLS, count, fn, __VA_ARGS__)
#define _LP_MATRIX_ZONE(macro, fn, width, height, ...) \
	_LP_ZONE(_LP_LINE_CELLS, (height, width, _LP_COUNT(__VA_ARGS__)), fn, __VA_ARGS__)

#define _LP_CELL(n, offset, index, ...) (_LP_JOIN(0x, _LP_FIRST(__VA_ARGS__)) + offset)
#define _LP_MODULE_CELLS(offset, count) \
	_LP_JOIN(_LP_REPEAT_, count)(_LP_CELL, 1, offset, 0, \
				     0, 3, 6, 9, c, f, 12, 15, 18, 1b, 1e, 21)
#define _LP_LINE_CELLS(offset, size) \
	_LP_JOIN(_LP_LINES_, _LP_FIRST size)(_LP_CELL, _LP_DROP_1 size, offset)

#define _LP_ZONE(cells, size, fn, ...) \
	_LP_JOIN(_LP_ZONE_, _LP_COUNT(__VA_ARGS__))(cells, size, fn, __VA_ARGS__)

#define _LP_ZONE_NAME(fn, hue) \
	color = <_LP_JOIN(LED_COLOR_ID_, hue)>; \
	function = fn; \
	ti,order = <0>; \
	LP5XXX_LED_PROPERTIES

#define _LP_ZONE_1(cells, size, fn, hue) \
	led-zone { \
		led-sources = <cells(0, size)>; \
		_LP_ZONE_NAME(fn, hue) \
	};
#define _LP_ZONE_2(cells, size, fn, ...) \
	multi-led-zone { \
		_LP_ZONE_NAME(fn, _LP_JOIN(_LP_HUE_, _LP_COUNT(__VA_ARGS__))) \
		_LP_JOIN(_LP_ZONE_SUBS_, _LP_COUNT(__VA_ARGS__))(cells, size, __VA_ARGS__) \
	};
#define _LP_ZONE_3 _LP_ZONE_2
#define _LP_ZONE_4 _LP_ZONE_2
#define _LP_ZONE_5 _LP_ZONE_2

/* The node is named by its offset, because a pixel may have a colour twice. */
#define _LP_ZONE_SUB(cells, size, offset, hue) \
	led-offset { \
		led-sources = <cells(offset, size)>; \
		color = <_LP_JOIN(LED_COLOR_ID_, hue)>; \
		ti,order = <(_LP_RANK(hue) * 256 + offset)>; \
		LP5XXX_SUB_LED_PROPERTIES \
	};
#define _LP_ZONE_SUBS_2(cells, size, a, b) \
	_LP_ZONE_SUB(cells, size, 0, a) _LP_ZONE_SUB(cells, size, 1, b)
#define _LP_ZONE_SUBS_3(cells, size, a, b, c) \
	_LP_ZONE_SUBS_2(cells, size, a, b) _LP_ZONE_SUB(cells, size, 2, c)
#define _LP_ZONE_SUBS_4(cells, size, a, b, c, d) \
	_LP_ZONE_SUBS_3(cells, size, a, b, c) _LP_ZONE_SUB(cells, size, 3, d)
#define _LP_ZONE_SUBS_5(cells, size, a, b, c, d, e) \
	_LP_ZONE_SUBS_4(cells, size, a, b, c, d) _LP_ZONE_SUB(cells, size, 4, e)

/* Calls @f so many times, each time with the next index and @n addresses further on. */
#define _LP_NEXT(f, n, spec, index, ...) f, n, spec, index + 1, _LP_DROP_##n(__VA_ARGS__)
#define _LP_ONE(f, ...) f(__VA_ARGS__)
#define _LP_REPEAT_1(...) _LP_ONE(__VA_ARGS__)
#define _LP_REPEAT_2(...) _LP_ONE(__VA_ARGS__) _LP_REPEAT_1(_LP_NEXT(__VA_ARGS__))
#define _LP_REPEAT_3(...) _LP_ONE(__VA_ARGS__) _LP_REPEAT_2(_LP_NEXT(__VA_ARGS__))
#define _LP_REPEAT_4(...) _LP_ONE(__VA_ARGS__) _LP_REPEAT_3(_LP_NEXT(__VA_ARGS__))
#define _LP_REPEAT_5(...) _LP_ONE(__VA_ARGS__) _LP_REPEAT_4(_LP_NEXT(__VA_ARGS__))
#define _LP_REPEAT_6(...) _LP_ONE(__VA_ARGS__) _LP_REPEAT_5(_LP_NEXT(__VA_ARGS__))
#define _LP_REPEAT_7(...) _LP_ONE(__VA_ARGS__) _LP_REPEAT_6(_LP_NEXT(__VA_ARGS__))
#define _LP_REPEAT_8(...) _LP_ONE(__VA_ARGS__) _LP_REPEAT_7(_LP_NEXT(__VA_ARGS__))
#define _LP_REPEAT_9(...) _LP_ONE(__VA_ARGS__) _LP_REPEAT_8(_LP_NEXT(__VA_ARGS__))
#define _LP_REPEAT_10(...) _LP_ONE(__VA_ARGS__) _LP_REPEAT_9(_LP_NEXT(__VA_ARGS__))
#define _LP_REPEAT_11(...) _LP_ONE(__VA_ARGS__) _LP_REPEAT_10(_LP_NEXT(__VA_ARGS__))
#define _LP_REPEAT_12(...) _LP_ONE(__VA_ARGS__) _LP_REPEAT_11(_LP_NEXT(__VA_ARGS__))
#define _LP_REPEAT_13(...) _LP_ONE(__VA_ARGS__) _LP_REPEAT_12(_LP_NEXT(__VA_ARGS__))
#define _LP_REPEAT_14(...) _LP_ONE(__VA_ARGS__) _LP_REPEAT_13(_LP_NEXT(__VA_ARGS__))
#define _LP_REPEAT_15(...) _LP_ONE(__VA_ARGS__) _LP_REPEAT_14(_LP_NEXT(__VA_ARGS__))
#define _LP_REPEAT_16(...) _LP_ONE(__VA_ARGS__) _LP_REPEAT_15(_LP_NEXT(__VA_ARGS__))
#define _LP_REPEAT_17(...) _LP_ONE(__VA_ARGS__) _LP_REPEAT_16(_LP_NEXT(__VA_ARGS__))
#define _LP_REPEAT_18(...) _LP_ONE(__VA_ARGS__) _LP_REPEAT_17(_LP_NEXT(__VA_ARGS__))

#define _LP_LINE(y, f, w, n, spec, ...) \
	_LP_JOIN(_LP_REPEAT_, w)(f, n, spec, y * w, __VA_ARGS__)

#define _LP_LINES_1(...) _LP_LINE(0, __VA_ARGS__, \
	0, 1, 2, 3, 4, 5, 6, 7, 8, 9, a, b, c, d, e, f, 10, 11)
#define _LP_LINES_2(...) _LP_LINES_1(__VA_ARGS__) _LP_LINE(1, __VA_ARGS__, \
	12, 13, 14, 15, 16, 17, 18, 19, 1a, 1b, 1c, 1d, 1e, 1f, 20, 21, 22, 23)
#define _LP_LINES_3(...) _LP_LINES_2(__VA_ARGS__) _LP_LINE(2, __VA_ARGS__, \
	24, 25, 26, 27, 28, 29, 2a, 2b, 2c, 2d, 2e, 2f, 30, 31, 32, 33, 34, 35)
#define _LP_LINES_4(...) _LP_LINES_3(__VA_ARGS__) _LP_LINE(3, __VA_ARGS__, \
	36, 37, 38, 39, 3a, 3b, 3c, 3d, 3e, 3f, 40, 41, 42, 43, 44, 45, 46, 47)
#define _LP_LINES_5(...) _LP_LINES_4(__VA_ARGS__) _LP_LINE(4, __VA_ARGS__, \
	48, 49, 4a, 4b, 4c, 4d, 4e, 4f, 50, 51, 52, 53, 54, 55, 56, 57, 58, 59)
#define _LP_LINES_6(...) _LP_LINES_5(__VA_ARGS__) _LP_LINE(5, __VA_ARGS__, \
	5a, 5b, 5c, 5d, 5e, 5f, 60, 61, 62, 63, 64, 65, 66, 67, 68, 69, 6a, 6b)
#define _LP_LINES_7(...) _LP_LINES_6(__VA_ARGS__) _LP_LINE(6, __VA_ARGS__, \
	6c, 6d, 6e, 6f, 70, 71, 72, 73, 74, 75, 76, 77, 78, 79, 7a, 7b, 7c, 7d)
#define _LP_LINES_8(...) _LP_LINES_7(__VA_ARGS__) _LP_LINE(7, __VA_ARGS__, \
	7e, 7f, 80, 81, 82, 83, 84, 85, 86, 87, 88, 89, 8a, 8b, 8c, 8d, 8e, 8f)
#define _LP_LINES_9(...) _LP_LINES_8(__VA_ARGS__) _LP_LINE(8, __VA_ARGS__, \
	90, 91, 92, 93, 94, 95, 96, 97, 98, 99, 9a, 9b, 9c, 9d, 9e, 9f, a0, a1)
#define _LP_LINES_10(...) _LP_LINES_9(__VA_ARGS__) _LP_LINE(9, __VA_ARGS__, \
	a2, a3, a4, a5, a6, a7, a8, a9, aa, ab, ac, ad, ae, af, b0, b1, b2, b3)
#define _LP_LINES_11(...) _LP_LINES_10(__VA_ARGS__) _LP_LINE(10, __VA_ARGS__, \
	b4, b5, b6, b7, b8, b9, ba, bb, bc, bd, be, bf, c0, c1, c2, c3, c4, c5)

#endif
