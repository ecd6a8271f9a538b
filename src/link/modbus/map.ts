/** Register addresses as they go on the wire. A point lasts until the next one. */

export const MARKER = 40000;

export const COMMON = 40002;
export const MANUFACTURER = 40004;
export const MODEL = 40020;
export const OPTIONS = 40036;
export const VERSION = 40044;
export const SERIAL_NUMBER = 40052;
export const UNIT = 40068;
export const PAD = 40069;

export const TRACKER = 40070;
export const CONTROLLER_NAME = 40072;
export const TYPE = 40080;
export const DATE = 40081;
export const TIME = 40086;
export const DAY = 40089;
export const GLOBAL_CONTROLS = 40090;
export const SCALE = 40096;
export const TRACKER_COUNT = 40097;
export const TRACKER_NAME = 40098;
/** Each of these three is an elevation and then an azimuth, of two registers each. */
export const GOAL = 40106;
export const POSITION = 40110;
export const CONTROLS = 40114;
/** From the start of either set of controls. */
export const TO_AZIMUTH = 2;
export const TO_MODE = 4;
export const TO_ALARM = 5;

export const VENDOR = 40120;
export const STOW = 40122;
export const TARGET_NUMBER = 40123;
export const STATE = 40124;
export const FLAGS = 40125;
export const WIND = 40126;
export const TIME_SOURCE = 40127;
export const AXES = 40128;
export const TARGET_NAME = 40132;
export const REASON = 40148;

export const END_MARKER = 40180;
export const END = 40182;

/** Outside SunSpec's chain of models, whose lengths and end are published. */
export const DETAILS = 40200;
export const JOGS = 40200;
export const FAILED_AXIS = 40204;
export const REASON_CODE = 40205;
export const DETAILS_END = 40217;

export const AUTOMATIC = 0;
export const MANUAL = 1;
export const CALIBRATE = 2;

/** SunSpec's "not implemented", for 32 bits with a sign and for 16 without. */
export const NO_ANGLE = -0x80000000;
export const NO_WORD = 0xffff;

/** Angles are counted in thousandths of a degree. */
export const ANGLE_SCALE = -3;
export const PER_DEGREE = 1000;
