/* SPDX-License-Identifier: GPL-2.0 */
/* Gathers what is left of the kernel's crates when the unused has been collected. */

SECTIONS {
	.text 0 : { *(.text .text.*) }
	.rodata 0 : { *(.rodata .rodata.*) }
	.data 0 : { *(.data .data.*) }
	.bss 0 : { *(.bss .bss.*) }

	/* Nothing refers to these, but the code that they refer to needs them. */
	__bug_table 0 : { KEEP(*(__bug_table)) }
	__ex_table 0 : { KEEP(*(__ex_table)) }
	__jump_table 0 : { KEEP(*(__jump_table)) }
	.discard.annotate_insn 0 : { KEEP(*(.discard.annotate_insn)) }

	/* The crates' own tests would run each time that the module loads. */
	/DISCARD/ : { *(.kunit_test_suites) }
}
