/* SPDX-License-Identifier: GPL-2.0 */
/* The chip models. model.rs documents these; call them under sim_lock. */
#ifndef LP5XXX_SIM_MODEL_H
#define LP5XXX_SIM_MODEL_H

#include <linux/types.h>

struct sim_model;

enum sim_port { SIM_PORT_I2C, SIM_PORT_SPI, SIM_PORT_BOOTLOADER };
enum sim_view {
	SIM_LIGHT, SIM_LIT, SIM_STATE, SIM_REGISTERS, SIM_SUMMARY, SIM_EXTREMES, SIM_FRAMES
};
enum sim_led { SIM_LED_SOUND, SIM_LED_OPEN, SIM_LED_SHORT };

enum sim_trait {
	SIM_T_MIN_LINES,
	SIM_STANDBY_RESET,
	SIM_PAGE_CARRY,
	SIM_CONFIG3_57,
	SIM_SRAM_NOISE,
	SIM_NO_BROADCAST_READ,
	SIM_THRESHOLD_AFTER,
	SIM_SCALE_256,
	SIM_SLOW_ENABLE,
	SIM_SLOW_VSYNC,
	SIM_SLOW_DETECT,
	SIM_OPEN_NEEDS_CURRENT,
	SIM_SINK_FLOOR,
	SIM_LOW_VCC,
	SIM_SPLIT_SRAM,
	SIM_SLOW_SHUTDOWN,
	SIM_RANGE_AT_ENABLE,
	SIM_TRAITS
};

struct sim_pins {
	bool supplied;
	bool enable;
	bool vled;
	bool vsync;
	bool bootloader;
	u32 vsync_rises;
};

struct sim_model *sim_model_new(const char *compatible, size_t len);
void sim_model_free(struct sim_model *model);
u32 sim_model_pages(const struct sim_model *model);
u32 sim_model_broadcast(const struct sim_model *model);
bool sim_model_answers_broadcast(const struct sim_model *model);
u32 sim_model_pointer(const struct sim_model *model);
void sim_model_set_silicon(struct sim_model *model, u32 traits, u64 now);
bool sim_model_set_pins(struct sim_model *model, const struct sim_pins *pins, u64 now);
void sim_model_write(struct sim_model *model, enum sim_port port, u32 reg,
		     const u8 *data, size_t len, u64 now);
void sim_model_read(struct sim_model *model, enum sim_port port, u32 reg,
		    u8 *data, size_t len, u64 now);
const char *sim_model_take_breach(struct sim_model *model, s32 *reg);
void sim_model_excuse(struct sim_model *model);
void sim_model_brownout(struct sim_model *model, u64 now);
void sim_model_set_hang(struct sim_model *model, u32 ms);
u32 sim_model_hang(const struct sim_model *model);
void sim_model_fit(struct sim_model *model, u32 dot, u64 now);
bool sim_model_set_led(struct sim_model *model, u32 dot, enum sim_led led, u64 now);
void sim_model_clear(struct sim_model *model, u64 now);
void sim_model_set_tracing(struct sim_model *model, bool tracing);
void sim_model_set_hurried(struct sim_model *model, bool hurried);
bool sim_model_shows(const struct sim_model *model, const u16 *levels, size_t count);
s32 sim_model_show(struct sim_model *model, enum sim_view view, char *buffer, size_t size,
		   u64 now);

#endif
