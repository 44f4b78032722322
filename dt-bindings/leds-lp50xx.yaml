# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/leds-lp50xx.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Texas Instruments LP50xx LED controllers

maintainers:
  - leds-lp5xxx <leds-lp5xxx@example.invalid>

description: |
  I2C controllers with 9 to 36 current sinks. Each three neighbouring outputs
  form a module, which has a brightness of its own. Any set of modules can join
  the chip's one bank, and then they all show the same.

    Part    Modules  Outputs  Addresses  Broadcast
    LP5009  0-2      0-8      0x14-0x17  0x0c
    LP5012  0-3      0-11     0x14-0x17  0x0c
    LP5018  0-5      0-17     0x28-0x2b  0x3c
    LP5024  0-7      0-23     0x28-0x2b  0x3c
    LP5030  0-9      0-29     0x30-0x33  0x1c
    LP5036  0-11     0-35     0x30-0x33  0x1c

  ti,lp5018dgs is the LP5018 in its 28-pin package, whose pins do not follow the
  chip's modules. Its outputs are the pins OUT0 to OUT17, "module" N stands for
  pins 3N to 3N+2, and it has no bank.

  An LED's node names its outputs either in reg, or without reg in led-sources,
  which counts them across the whole chip.

  An output belongs to one LED at most. A resistor on IREF sets the current of
  all outputs, so led-max-microamp has no effect.

properties:
  compatible:
    enum:
      - ti,lp5009
      - ti,lp5012
      - ti,lp5018
      - ti,lp5018dgs
      - ti,lp5024
      - ti,lp5030
      - ti,lp5036

  reg:
    maxItems: 1
    description:
      The address that ADDR0 and ADDR1 select, or the broadcast address to
      describe all chips of this kind on the bus as one.

  '#address-cells':
    const: 1

  '#size-cells':
    const: 0

  enable-gpios:
    maxItems: 1
    description: The line to the EN pin.

  vcc-supply:
    description: Feeds the VCC pin.

  vled-supply:
    description: Feeds the anodes of the LEDs.

  ti,dimming-curve:
    $ref: /schemas/types.yaml#/definitions/string
    description: How the duty cycle follows the brightness (Log_Scale_EN).
    enum: [linear, exponential]
    default: exponential

  ti,max-current-microamp:
    description:
      The ceiling on the current that IREF can set (Max_Current_Option). The
      higher one needs a VCC of 3.3 V or more.
    enum: [25500, 35000]
    default: 25500

  ti,disable-dithering:
    type: boolean
    description:
      Do without the dithering that extends the PWM from 9 to 12 bits
      (PWM_Dithering_EN).

  ti,disable-power-save:
    type: boolean
    description:
      Stay awake while all outputs are dark (Power_Save_EN).

patternProperties:
  '^led@[0-9a-f]+$':
    type: object
    description: A single-colour LED.
    $ref: '#/$defs/led'
    unevaluatedProperties: false

    properties:
      reg:
        description: The output, counted across the whole chip.
        maxItems: 1

      color:
        not:
          enum: [8, 9]

    required:
      - reg

  '^multi-led@[0-9a-f]+$':
    type: object
    description: A multicolour LED on one module, or on the bank.
    $ref: '#/$defs/led'
    unevaluatedProperties: false

    properties:
      reg:
        description:
          The module. A list of several makes the bank, so only one node can
          have such a list.
        minItems: 1
        maxItems: 12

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
        $ref: common.yaml#
        unevaluatedProperties: false

        properties:
          reg:
            description: The output, counted within the module.
            items:
              - maximum: 2

          default-intensity:
            maximum: 255

          ti,order:
            $ref: /schemas/types.yaml#/definitions/uint32
            description:
              The rank of the colour among the LED's, lowest first. Without it
              the order is that of the outputs.

        required:
          - reg
          - color

    required:
      - reg
      - color

  '^led(-.+)?$':
    type: object
    description: A single-colour LED on any outputs. With several, it is a zone.
    $ref: '#/$defs/led'
    unevaluatedProperties: false

    properties:
      led-sources:
        description: The outputs, in the order of the pixels.
        minItems: 1
        maxItems: 36
        uniqueItems: true

      color:
        not:
          enum: [8, 9]

    required:
      - led-sources

  '^multi-led(-.+)?$':
    type: object
    description:
      A multicolour LED of up to 15 colours on any outputs. Each colour lists the
      same number of outputs. With several, the LED is a zone, whose pixel N is
      the Nth output of each colour.
    $ref: '#/$defs/led'
    unevaluatedProperties: false

    properties:
      color:
        description: LED_COLOR_ID_MULTI or LED_COLOR_ID_RGB.
        enum: [8, 9]

      # The colours name the outputs.
      led-sources: false

    patternProperties:
      # Three of an LED's properties also start with "led-".
      '^led-(?!(max-microamp|pattern|sources)$).+$':
        type: object
        description:
          One colour of the LED. Without ti,order, the colours are listed as
          red, green, blue, white, and then the rest by their numbers.
        $ref: common.yaml#
        unevaluatedProperties: false

        properties:
          led-sources:
            description: The outputs, in the order of the pixels.
            minItems: 1
            maxItems: 36
            uniqueItems: true

          default-intensity:
            maximum: 255
            default: 255

          ti,order:
            $ref: /schemas/types.yaml#/definitions/uint32
            description: The rank of the colour among the LED's, lowest first.

        required:
          - led-sources
          - color

    required:
      - color

required:
  - compatible
  - reg

$defs:
  led:
    $ref: common.yaml#

    properties:
      max-brightness:
        maximum: 255

      default-brightness:
        maximum: 255

      ti,order:
        $ref: /schemas/types.yaml#/definitions/uint32
        description:
          The rank of the LED among the chip's, lowest first. Without it the
          order is that of the nodes, which an overlay loader may reverse.

      retain-state-suspended:
        type: boolean
        description: The LED stays as it is while the system sleeps.

allOf:
  - if:
      properties:
        compatible:
          contains:
            enum:
              - ti,lp5009
              - ti,lp5012
    then:
      properties:
        reg:
          items:
            - enum: [0x14, 0x15, 0x16, 0x17, 0x0c]

  - if:
      properties:
        compatible:
          contains:
            enum:
              - ti,lp5018
              - ti,lp5018dgs
              - ti,lp5024
    then:
      properties:
        reg:
          items:
            - enum: [0x28, 0x29, 0x2a, 0x2b, 0x3c]

  - if:
      properties:
        compatible:
          contains:
            enum:
              - ti,lp5030
              - ti,lp5036
    then:
      properties:
        reg:
          items:
            - enum: [0x30, 0x31, 0x32, 0x33, 0x1c]

  - if:
      properties:
        compatible:
          contains:
            const: ti,lp5009
    then:
      patternProperties:
        '^led@':
          properties:
            reg:
              items:
                - maximum: 8
        '^multi-led@':
          properties:
            reg:
              minItems: 1
              maxItems: 3
              items:
                items:
                  - maximum: 2
        '^(multi-)?led(-.+)?$':
          properties:
            led-sources:
              items:
                maximum: 8
          patternProperties:
            '^led-':
              properties:
                led-sources:
                  items:
                    maximum: 8

  - if:
      properties:
        compatible:
          contains:
            const: ti,lp5012
    then:
      patternProperties:
        '^led@':
          properties:
            reg:
              items:
                - maximum: 11
        '^multi-led@':
          properties:
            reg:
              minItems: 1
              maxItems: 4
              items:
                items:
                  - maximum: 3
        '^(multi-)?led(-.+)?$':
          properties:
            led-sources:
              items:
                maximum: 11
          patternProperties:
            '^led-':
              properties:
                led-sources:
                  items:
                    maximum: 11

  - if:
      properties:
        compatible:
          contains:
            const: ti,lp5018
    then:
      patternProperties:
        '^led@':
          properties:
            reg:
              items:
                - maximum: 17
        '^multi-led@':
          properties:
            reg:
              minItems: 1
              maxItems: 6
              items:
                items:
                  - maximum: 5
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
            const: ti,lp5018dgs
    then:
      patternProperties:
        '^led@':
          properties:
            reg:
              items:
                - maximum: 17
        '^multi-led@':
          properties:
            reg:
              items:
                - maximum: 5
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
            const: ti,lp5024
    then:
      patternProperties:
        '^led@':
          properties:
            reg:
              items:
                - maximum: 23
        '^multi-led@':
          properties:
            reg:
              minItems: 1
              maxItems: 8
              items:
                items:
                  - maximum: 7
        '^(multi-)?led(-.+)?$':
          properties:
            led-sources:
              items:
                maximum: 23
          patternProperties:
            '^led-':
              properties:
                led-sources:
                  items:
                    maximum: 23

  - if:
      properties:
        compatible:
          contains:
            const: ti,lp5030
    then:
      patternProperties:
        '^led@':
          properties:
            reg:
              items:
                - maximum: 29
        '^multi-led@':
          properties:
            reg:
              minItems: 1
              maxItems: 10
              items:
                items:
                  - maximum: 9
        '^(multi-)?led(-.+)?$':
          properties:
            led-sources:
              items:
                maximum: 29
          patternProperties:
            '^led-':
              properties:
                led-sources:
                  items:
                    maximum: 29

  - if:
      properties:
        compatible:
          contains:
            const: ti,lp5036
    then:
      patternProperties:
        '^led@':
          properties:
            reg:
              items:
                - maximum: 35
        '^multi-led@':
          properties:
            reg:
              minItems: 1
              maxItems: 12
              items:
                items:
                  - maximum: 11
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

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/leds/common.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@14 {
            compatible = "ti,lp5012";
            reg = <0x14>;
            #address-cells = <1>;
            #size-cells = <0>;
            enable-gpios = <&gpio 17 GPIO_ACTIVE_HIGH>;
            vcc-supply = <&reg_3v3>;
            vled-supply = <&reg_5v>;
            ti,dimming-curve = "linear";
            ti,max-current-microamp = <35000>;

            multi-led@0 {
                reg = <0x0>;
                #address-cells = <1>;
                #size-cells = <0>;
                color = <LED_COLOR_ID_RGB>;
                function = LED_FUNCTION_STATUS;
                default-state = "on";
                retain-state-suspended;

                led@0 {
                    reg = <0x0>;
                    color = <LED_COLOR_ID_RED>;
                };

                led@1 {
                    reg = <0x1>;
                    color = <LED_COLOR_ID_GREEN>;
                    default-intensity = <255>;
                };

                led@2 {
                    reg = <0x2>;
                    color = <LED_COLOR_ID_BLUE>;
                };
            };

            /* Modules 1 and 2, as the bank */
            multi-led@1 {
                reg = <0x1>, <0x2>;
                #address-cells = <1>;
                #size-cells = <0>;
                color = <LED_COLOR_ID_MULTI>;
                function = LED_FUNCTION_BACKLIGHT;

                led@0 {
                    reg = <0x0>;
                    color = <LED_COLOR_ID_WHITE>;
                };

                led@1 {
                    reg = <0x1>;
                    color = <LED_COLOR_ID_AMBER>;
                };
            };

            led@9 {
                reg = <0x9>;
                color = <LED_COLOR_ID_GREEN>;
                function = LED_FUNCTION_HEARTBEAT;
                linux,default-trigger = "heartbeat";
            };
        };
    };

  - |
    #include <dt-bindings/leds/common.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@28 {
            compatible = "ti,lp5018dgs";
            reg = <0x28>;

            /* Four colours, which no module has room for */
            multi-led-lamp {
                color = <LED_COLOR_ID_RGB>;
                function = LED_FUNCTION_STATUS;

                led-red {
                    color = <LED_COLOR_ID_RED>;
                    led-sources = <0>;
                };

                led-green {
                    color = <LED_COLOR_ID_GREEN>;
                    led-sources = <1>;
                };

                led-blue {
                    color = <LED_COLOR_ID_BLUE>;
                    led-sources = <2>;
                };

                led-white {
                    color = <LED_COLOR_ID_WHITE>;
                    led-sources = <3>;
                };
            };

            /* Three sinks that are joined for more current */
            led-ir {
                color = <LED_COLOR_ID_IR>;
                function = LED_FUNCTION_TORCH;
                led-sources = <9 10 11>;
            };
        };
    };
