# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/leds-lp5860.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Texas Instruments LP586x and LP586xT LED matrix controllers

maintainers:
  - leds-lp5xxx <leds-lp5xxx@example.invalid>

description: |
  I2C or SPI controllers that scan a matrix of 18 current sinks by up to 11
  lines. Each crossing is a dot, whose number is line * 18 + sink.

    Part             Lines  Dots   Peak current (T part)
    LP5861, LP5861T  1      0-17   50 mA (125 mA)
    LP5862           2      0-35   50 mA
    LP5864           4      0-71   50 mA
    LP5866, LP5866T  6      0-107  50 mA (100 mA)
    LP5868, LP5868T  8      0-143  50 mA (100 mA)
    LP5860, LP5860T  11     0-197  50 mA (100 mA)

  An LED's node names its dots either in reg, or without reg in led-sources.
  A dot belongs to one LED at most, and has to be on a line that is scanned.

properties:
  compatible:
    enum:
      - ti,lp5860
      - ti,lp5860t
      - ti,lp5861
      - ti,lp5861t
      - ti,lp5862
      - ti,lp5864
      - ti,lp5866
      - ti,lp5866t
      - ti,lp5868
      - ti,lp5868t

  reg:
    maxItems: 1
    description:
      On SPI, the chip select. On I2C, the first of the four addresses that the
      chip answers, or the broadcast address 0x54 to describe all chips on the
      bus as one.

  '#address-cells':
    const: 1

  '#size-cells':
    const: 0

  spi-max-frequency:
    maximum: 12000000

  enable-gpios:
    maxItems: 1
    description: The line to the VIO_EN pin.

  vsync-gpios:
    maxItems: 1
    description:
      The line to the VSYNC pin. With it, the chip shows new PWM values all at
      once, at a pulse (Mode 2 or 3). Without it, as they arrive (Mode 1).

  vcc-supply:
    description: Feeds the VCC pin.

  vio-supply:
    description: Feeds the VIO_EN pin.

  vled-supply:
    description: Feeds the VLED pin, and through it the scan lines.

  ti,scan-lines:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      How many lines are scanned, from line 0 (Max_Line_Num). Each is lit for
      its share of the time, so fewer are brighter. The default is all that the
      part has.
    minimum: 1
    maximum: 11

  ti,pwm-bits:
    description: The width of a dot's PWM value. 16 is Mode 3.
    enum: [8, 16]
    default: 8

  ti,pwm-frequency-hz:
    description: The frequency of the PWM (PWM_Fre).
    enum: [62500, 125000]
    default: 125000

  ti,dimming-curve:
    $ref: /schemas/types.yaml#/definitions/string
    description: How the duty cycle follows the PWM value (PWM_Scale_Mode).
    enum: [linear, exponential]
    default: linear

  ti,max-total-microamp:
    description:
      The most that all sinks may draw together, averaged over a scan. A picture
      that would draw more is dimmed as a whole.
    minimum: 1

  ti,pwm-phase-shift:
    type: boolean
    description:
      Switch the sinks on in three phases, to spread the load on VLED
      (PWM_Phase_Shift).

  ti,sink-turn-on-delay:
    type: boolean
    description: Delay the moment at which the sinks switch on (CS_ON_Shift).

  ti,blanking-time-ns:
    description: The dark time between one line and the next (SW_BLK).
    enum: [500, 1000]
    default: 1000

  ti,down-deghost:
    $ref: /schemas/types.yaml#/definitions/string
    description: How hard the sinks are precharged between lines (Down_Deghost).
    enum: [off, weak, medium, strong]
    default: weak

  ti,up-deghost:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      The level to which a line is discharged after its turn (Up_Deghost). It
      is 2, 2.5 or 3 V below VLED, or ground.
    enum: [off, vled-2v, vled-2.5v, vled-3v, gnd]
    default: vled-2v

  ti,low-brightness-compensation:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    description:
      Clocks of compensation against colour shift in dim light (Comp_Group1 to
      Comp_Group3). The default is none.
    items:
      - description: For sinks 0, 3, 6, 9, 12 and 15.
        maximum: 3
      - description: For sinks 1, 4, 7, 10, 13 and 16.
        maximum: 3
      - description: For sinks 2, 5, 8, 11, 14 and 17.
        maximum: 3

  ti,lod-removal:
    type: boolean
    description: Switch off the sink of a dot that is found open (LOD_removal).

  ti,lsd-removal:
    type: boolean
    description:
      Stop discharging a line on which a dot is found shorted (LSD_removal).

patternProperties:
  '^led@[0-9a-f]+$':
    type: object
    description: A single-colour LED.
    $ref: '#/$defs/led'
    unevaluatedProperties: false

    properties:
      reg:
        description: The dot.
        maxItems: 1

      color:
        not:
          enum: [8, 9]

    required:
      - reg

  '^multi-led@[0-9a-f]+$':
    type: object
    description:
      A multicolour LED on any dots. Its led-max-microamp and ti,dimming-group
      apply to those of its colours that have none.
    $ref: '#/$defs/led'
    unevaluatedProperties: false

    properties:
      reg:
        description: Only tells the nodes apart; by custom the first dot.
        items:
          - maximum: 198

      color:
        description: LED_COLOR_ID_MULTI or LED_COLOR_ID_RGB.
        enum: [8, 9]

      '#address-cells':
        const: 1

      '#size-cells':
        const: 0

    patternProperties:
      '^led@[0-9a-f]+$':
        type: object
        description: One colour of the LED.
        $ref: '#/$defs/dot'
        unevaluatedProperties: false

        properties:
          reg:
            description: The dot.
            maxItems: 1

          default-intensity:
            maximum: 255

        required:
          - reg
          - color

    required:
      - color

  '^led(-.+)?$':
    type: object
    description: A single-colour LED on any dots. With several, it is a zone.
    $ref: '#/$defs/led'
    unevaluatedProperties: false

    properties:
      led-sources:
        description: The dots, in the order of the pixels.
        minItems: 1
        maxItems: 198
        uniqueItems: true

      color:
        not:
          enum: [8, 9]

    required:
      - led-sources

  '^multi-led(-.+)?$':
    type: object
    description:
      A multicolour LED of up to 15 colours on any dots. Each colour lists the
      same number of dots. With several, the LED is a zone, whose pixel N is
      the Nth dot of each colour. Its led-max-microamp and ti,dimming-group
      apply to those of its colours that have none.
    $ref: '#/$defs/led'
    unevaluatedProperties: false

    properties:
      color:
        description: LED_COLOR_ID_MULTI or LED_COLOR_ID_RGB.
        enum: [8, 9]

      # The colours name the dots.
      led-sources: false

    patternProperties:
      # Three of an LED's properties also start with "led-".
      '^led-(?!(max-microamp|pattern|sources)$).+$':
        type: object
        description:
          One colour of the LED. Without ti,order, the colours are listed as
          red, green, blue, white, and then the rest by their numbers.
        $ref: '#/$defs/dot'
        unevaluatedProperties: false

        properties:
          led-sources:
            description: The dots, in the order of the pixels.
            minItems: 1
            maxItems: 198
            uniqueItems: true

          default-intensity:
            maximum: 255
            default: 255

        required:
          - led-sources
          - color

    required:
      - color

required:
  - compatible
  - reg

$defs:
  dot:
    $ref: common.yaml#

    properties:
      led-max-microamp:
        description:
          The peak current of each dot. The average is this divided by the
          number of lines that are scanned.
        minimum: 1

      ti,dimming-group:
        $ref: /schemas/types.yaml#/definitions/uint32
        description:
          The group whose brightness also scales this dot. The default is none.
        minimum: 1
        maximum: 3

      ti,order:
        $ref: /schemas/types.yaml#/definitions/uint32
        description:
          The rank of an LED among the chip's, or of a colour among the LED's,
          lowest first. Without it the order is that of the nodes, which an
          overlay loader may reverse.

  led:
    $ref: '#/$defs/dot'

    properties:
      max-brightness:
        maximum: 255

      default-brightness:
        maximum: 255

      retain-state-suspended:
        type: boolean
        description: The LED stays as it is while the system sleeps.

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

  - if:
      properties:
        ti,pwm-bits:
          const: 16
      required:
        - ti,pwm-bits
    then:
      required:
        - vsync-gpios

  # A node does not show its bus, so a small reg may always be a chip select.
  - if:
      not:
        required:
          - spi-max-frequency
    then:
      properties:
        reg:
          items:
            - items:
                - anyOf:
                    - enum: [0x40, 0x44, 0x48, 0x4c, 0x54]
                    - maximum: 15

  - if:
      properties:
        compatible:
          contains:
            enum:
              - ti,lp5861
              - ti,lp5861t
    then:
      properties:
        ti,scan-lines:
          maximum: 1
        # These parts do not scan.
        ti,sink-turn-on-delay: false
        ti,blanking-time-ns: false
        ti,down-deghost: false
        ti,up-deghost: false
        ti,lod-removal: false
        ti,lsd-removal: false
      patternProperties:
        '^led@':
          properties:
            reg:
              items:
                - maximum: 17
        '^multi-led@':
          patternProperties:
            '^led@':
              properties:
                reg:
                  items:
                    - maximum: 17
        '^(multi-)?led(-.+)?$':
          properties:
            led-sources:
              items:
                maximum: 17
          patternProperties:
            '^led-':
              properties:
                led-sources:
                  items:
                    maximum: 17

  - if:
      properties:
        compatible:
          contains:
            const: ti,lp5862
    then:
      properties:
        ti,scan-lines:
          maximum: 2
      patternProperties:
        '^led@':
          properties:
            reg:
              items:
                - maximum: 35
        '^multi-led@':
          patternProperties:
            '^led@':
              properties:
                reg:
                  items:
                    - maximum: 35
        '^(multi-)?led(-.+)?$':
          properties:
            led-sources:
              items:
                maximum: 35
          patternProperties:
            '^led-':
              properties:
                led-sources:
                  items:
                    maximum: 35

  - if:
      properties:
        compatible:
          contains:
            const: ti,lp5864
    then:
      properties:
        ti,scan-lines:
          maximum: 4
      patternProperties:
        '^led@':
          properties:
            reg:
              items:
                - maximum: 71
        '^multi-led@':
          patternProperties:
            '^led@':
              properties:
                reg:
                  items:
                    - maximum: 71
        '^(multi-)?led(-.+)?$':
          properties:
            led-sources:
              items:
                maximum: 71
          patternProperties:
            '^led-':
              properties:
                led-sources:
                  items:
                    maximum: 71

  - if:
      properties:
        compatible:
          contains:
            enum:
              - ti,lp5866
              - ti,lp5866t
    then:
      properties:
        ti,scan-lines:
          maximum: 6
      patternProperties:
        '^led@':
          properties:
            reg:
              items:
                - maximum: 107
        '^multi-led@':
          patternProperties:
            '^led@':
              properties:
                reg:
                  items:
                    - maximum: 107
        '^(multi-)?led(-.+)?$':
          properties:
            led-sources:
              items:
                maximum: 107
          patternProperties:
            '^led-':
              properties:
                led-sources:
                  items:
                    maximum: 107

  - if:
      properties:
        compatible:
          contains:
            enum:
              - ti,lp5868
              - ti,lp5868t
    then:
      properties:
        ti,scan-lines:
          maximum: 8
      patternProperties:
        '^led@':
          properties:
            reg:
              items:
                - maximum: 143
        '^multi-led@':
          patternProperties:
            '^led@':
              properties:
                reg:
                  items:
                    - maximum: 143
        '^(multi-)?led(-.+)?$':
          properties:
            led-sources:
              items:
                maximum: 143
          patternProperties:
            '^led-':
              properties:
                led-sources:
                  items:
                    maximum: 143

  - if:
      properties:
        compatible:
          contains:
            enum:
              - ti,lp5860
              - ti,lp5860t
    then:
      patternProperties:
        '^led@':
          properties:
            reg:
              items:
                - maximum: 197
        '^multi-led@':
          patternProperties:
            '^led@':
              properties:
                reg:
                  items:
                    - maximum: 197
        '^(multi-)?led(-.+)?$':
          properties:
            led-sources:
              items:
                maximum: 197
          patternProperties:
            '^led-':
              properties:
                led-sources:
                  items:
                    maximum: 197

  - if:
      properties:
        compatible:
          contains:
            enum:
              - ti,lp5860
              - ti,lp5861
              - ti,lp5862
              - ti,lp5864
              - ti,lp5866
              - ti,lp5868
    then:
      patternProperties:
        '^(multi-)?led([@-].+)?$':
          properties:
            led-max-microamp:
              maximum: 50000
          patternProperties:
            '^led[@-]':
              properties:
                led-max-microamp:
                  maximum: 50000

  - if:
      properties:
        compatible:
          contains:
            enum:
              - ti,lp5860t
              - ti,lp5866t
              - ti,lp5868t
    then:
      patternProperties:
        '^(multi-)?led([@-].+)?$':
          properties:
            led-max-microamp:
              maximum: 100000
          patternProperties:
            '^led[@-]':
              properties:
                led-max-microamp:
                  maximum: 100000

  - if:
      properties:
        compatible:
          contains:
            const: ti,lp5861t
    then:
      patternProperties:
        '^(multi-)?led([@-].+)?$':
          properties:
            led-max-microamp:
              maximum: 125000
          patternProperties:
            '^led[@-]':
              properties:
                led-max-microamp:
                  maximum: 125000

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/leds/common.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@40 {
            compatible = "ti,lp5864";
            reg = <0x40>;
            #address-cells = <1>;
            #size-cells = <0>;
            vled-supply = <&reg_5v>;
            ti,scan-lines = <2>;

            led@0 {
                reg = <0x0>;
                color = <LED_COLOR_ID_GREEN>;
                function = LED_FUNCTION_POWER;
                default-state = "keep";
                led-max-microamp = <5000>;
                retain-state-suspended;
            };

            /* Sinks 0 to 3 of line 1 */
            multi-led@12 {
                reg = <0x12>;
                #address-cells = <1>;
                #size-cells = <0>;
                color = <LED_COLOR_ID_RGB>;
                function = LED_FUNCTION_STATUS;
                led-max-microamp = <20000>;
                ti,dimming-group = <1>;

                led@12 {
                    reg = <0x12>;
                    color = <LED_COLOR_ID_RED>;
                };

                led@13 {
                    reg = <0x13>;
                    color = <LED_COLOR_ID_GREEN>;
                };

                led@14 {
                    reg = <0x14>;
                    color = <LED_COLOR_ID_BLUE>;
                };

                led@15 {
                    reg = <0x15>;
                    color = <LED_COLOR_ID_WHITE>;
                    led-max-microamp = <10000>;
                };
            };
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/leds/common.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@0 {
            compatible = "ti,lp5868t";
            reg = <0x0>;
            #address-cells = <1>;
            #size-cells = <0>;
            spi-max-frequency = <12000000>;
            enable-gpios = <&gpio 17 GPIO_ACTIVE_HIGH>;
            vsync-gpios = <&gpio 27 GPIO_ACTIVE_HIGH>;
            ti,blanking-time-ns = <500>;
            ti,down-deghost = "medium";
            ti,low-brightness-compensation = <1 0 2>;
            ti,pwm-bits = <16>;
            ti,pwm-frequency-hz = <62500>;
            ti,pwm-phase-shift;
            ti,up-deghost = "vled-2.5v";

            multi-led@0 {
                reg = <0x0>;
                #address-cells = <1>;
                #size-cells = <0>;
                color = <LED_COLOR_ID_RGB>;
                function = LED_FUNCTION_INDICATOR;

                led@0 {
                    reg = <0x0>;
                    color = <LED_COLOR_ID_RED>;
                    led-max-microamp = <100000>;
                };

                led@1 {
                    reg = <0x1>;
                    color = <LED_COLOR_ID_GREEN>;
                    led-max-microamp = <90000>;
                };

                led@2 {
                    reg = <0x2>;
                    color = <LED_COLOR_ID_BLUE>;
                    led-max-microamp = <80000>;
                };
            };
        };
    };

  - |
    #include <dt-bindings/leds/common.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@44 {
            compatible = "ti,lp5862";
            reg = <0x44>;

            /* A zone of four keys. Line 1 is wired from right to left. */
            multi-led-keys {
                color = <LED_COLOR_ID_RGB>;
                function = LED_FUNCTION_KBD_BACKLIGHT;
                led-max-microamp = <10000>;

                led-red {
                    color = <LED_COLOR_ID_RED>;
                    led-sources = <2 5 23 20>;
                };

                led-green {
                    color = <LED_COLOR_ID_GREEN>;
                    led-sources = <0 3 21 18>;
                };

                led-blue {
                    color = <LED_COLOR_ID_BLUE>;
                    led-sources = <1 4 22 19>;
                };
            };
        };
    };
