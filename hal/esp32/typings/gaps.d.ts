// What the SDK's own typings have, and those on npm lack.

declare module "embedded:storage/key-value" {
  const keyValue: unknown;
  export default keyValue;
}

declare function native(name: string): (...args: unknown[]) => unknown;

declare function Native(destructor: string): new () => object;

declare module "embedded:network/interface/wifi" {
  const WiFi: unknown;
  export default WiFi;
}
