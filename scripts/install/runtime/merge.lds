/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Gathers the section that rustc gives each function and each constant. Names with
 * two dots, such as .data..once, mean something to the kernel and stay apart.
 */

SECTIONS {
	.text 0 : { *(.text .text.[0-9a-zA-Z_]* .text..L*) }
	.rodata 0 : { *(.rodata .rodata.[0-9a-zA-Z_]* .rodata..L*) }
	.data 0 : { *(.data .data.[0-9a-zA-Z_]* .data..L*) }
	.bss 0 : { *(.bss .bss.[0-9a-zA-Z_]* .bss..L*) }
	.ARM.exidx 0 : { *(.ARM.exidx .ARM.exidx.text.*) }

	/* The crates' own tests would run each time that the module loads. */
	/DISCARD/ : { *(.kunit_test_suites) }
}
