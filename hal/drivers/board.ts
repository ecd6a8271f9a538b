/** The shape of a file in boards/. Pins are GPIO numbers. */

export interface StepDirPins {
  readonly kind: "step-dir";
  readonly step: number;
  readonly direction: number;
  /** Low powers the motor, as on A4988, DRV8825 and TMC modules. Two axes may share it. */
  readonly enable: number;
  /** The least time that the step pin stays high, and low. */
  readonly pulseUs?: number;
  /** The least time from a change of the direction pin to the next step. */
  readonly directionSetupUs?: number;
}

/** A unipolar motor such as the 28BYJ-48 on a ULN2003. High powers a coil. */
export interface FourWirePins {
  readonly kind: "four-wire";
  /** IN1 to IN4: forward is this order. */
  readonly coils: readonly [number, number, number, number];
}

/** A contact to ground. Without `pullUp` the board needs a resistor of its own. */
export interface InputPin {
  readonly pin: number;
  readonly pullUp: boolean;
}

export interface AxisPins {
  readonly motor: StepDirPins | FourWirePins;
  readonly homeSwitch: InputPin;
  readonly endSwitch?: InputPin;
}

export interface UartPins {
  readonly port: 0 | 1;
  readonly baud: number;
  readonly receive: number;
  readonly transmit: number;
}

export interface Board {
  readonly name: string;
  readonly axes: readonly AxisPins[];
  readonly stopSwitch?: InputPin;
  /** An anemometer or a wind contact. */
  readonly wind?: InputPin;
  /** The DS3231's bus. */
  readonly i2c?: { readonly data: number; readonly clock: number };
  readonly gps?: UartPins;
  readonly console?: UartPins;
  /** ADC1 inputs, in order round the sensor. */
  readonly sunSensor?: readonly [number, number, number, number];
}
