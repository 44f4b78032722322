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

  An output belongs to one LED at most. A resistor on IREF sets the current of
  all outputs, so led-max-microamp has no effect.

properties:
  compatible:
    enum:
      - ti,lp5009
      - ti,lp5012
      - ti,lp5018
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

    required:
      - reg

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
