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
 * Sizes are plain decimal numbers. A colour is the end of an LED_COLOR_ID_ name,
 * and they go in the order of the outputs. The LEDs are numbered from 0, line
 * by line, in function-enumerator. ti,order keeps the LEDs and their colours in
 * this order, whatever applies the overlay.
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

#define LP50XX_RING(fn, count, ...) \
	_LP_JOIN(_LP_REPEAT_, count)(_LP_MODULE, 1, (fn, __VA_ARGS__), 0, \
				     0, 1, 2, 3, 4, 5, 6, 7, 8, 9, a, b)

#define LP586X_MATRIX(fn, width, height, ...) \
	_LP_JOIN(_LP_LINES_, height)(width, _LP_COUNT(__VA_ARGS__), (fn, __VA_ARGS__))

/*
 * The rest is private. The preprocessor cannot count, so unit addresses are
 * passed along as lists of bare hexadecimal numbers. @spec is (function, colour...).
 */

#define _LP_PASTE(x, y)			x##y
#define _LP_JOIN(x, y)			_LP_PASTE(x, y)
#define _LP_SIXTH(a, b, c, d, e, f, ...) f
#define _LP_COUNT(...)			_LP_SIXTH(__VA_ARGS__, 5, 4, 3, 2, 1)
#define _LP_FIRST(x, ...)		x
#define _LP_APPLY(macro, ...)		macro(__VA_ARGS__)

#define _LP_DROP_1(a, ...)		__VA_ARGS__
#define _LP_DROP_2(a, b, ...)		__VA_ARGS__
#define _LP_DROP_3(a, b, c, ...)	__VA_ARGS__
#define _LP_DROP_4(a, b, c, d, ...)	__VA_ARGS__
#define _LP_DROP_5(a, b, c, d, e, ...)	__VA_ARGS__

/* An address that has run out gives "0x", at which dtc stops. */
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

/* @more(at) gives further properties. An LP50xx lists its colours by output by itself. */
#define _LP_UNORDERED(at)
#define _LP_ORDERED(at) ti,order = <_LP_JOIN(0x, at)>;

#define _LP_SUB(more, hues, ...) \
	_LP_NODE(led, _LP_FIRST(__VA_ARGS__), _LP_FIRST hues, \
		 more(_LP_FIRST(__VA_ARGS__)) LP5XXX_SUB_LED_PROPERTIES)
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
	_LP_MULTI(_LP_UNORDERED, _LP_APPLY(_LP_COUNT, _LP_DROP_1 spec), spec, index, \
		  _LP_FIRST(__VA_ARGS__), 0, 1, 2)

#define _LP_PIXEL_1(n, spec, index, ...) \
	_LP_NODE(led, _LP_FIRST(__VA_ARGS__), _LP_DROP_1 spec, _LP_NAME(spec, index))
#define _LP_PIXEL_2(n, spec, index, ...) \
	_LP_MULTI(_LP_ORDERED, n, spec, index, _LP_FIRST(__VA_ARGS__), __VA_ARGS__)
#define _LP_PIXEL_3 _LP_PIXEL_2
#define _LP_PIXEL_4 _LP_PIXEL_2
#define _LP_PIXEL_5 _LP_PIXEL_2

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

#define _LP_LINE(y, w, n, spec, ...) \
	_LP_JOIN(_LP_REPEAT_, w)(_LP_JOIN(_LP_PIXEL_, n), n, spec, y * w, __VA_ARGS__)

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
