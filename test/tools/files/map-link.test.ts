import { expect, test } from "vitest";
import { readPlace } from "../../../tools/files/map-link.js";
import { parseSite } from "../../../tools/init/answers.js";
import { parsePlace } from "../../../tools/survey/places.js";
import { sunward } from "../../support/cli.js";

const HARBOUR = "geo:0,0?q=43.2951,5.3740(Harbour)";

test.each([
  HARBOUR,
  "geo:43.2951,5.374,12;u=35",
  "geo:0,0?z=3&q=43.2951%2C5.374",
  "geo:43.2951,5.374?q=12,14+Main+Street",
  "google.navigation:q=43.2951,5.374",
  "comgooglemaps://?q=43.2951,5.374",
  "@43.2951,5.374,15z",
  "https://www.google.co.uk/maps/place/X/@43.1,5.1,17z/data=!8m2!3d43.2951!4d5.374",
  "https://www.google.com/maps/search/43.2951,+5.374?entry=tts",
  "https://www.google.com/maps/search/12,14+Main+St/@43.2951,5.374,15z",
  "https://www.google.com/maps/dir/48.1,2.1/43.2951,5.374/@45.5,3.5,7z",
  "https://www.google.com/maps/dir/A/B/@45.5,3.5,7z/data=!2m2!1d5.374!2d43.2951",
  "https://www.google.com/url?q=https://yandex.ru/maps/?ll%3D5.374,43.2951",
  "Here: https://maps.google.com/?q=43.2951,5.374.",
  "https://maps.apple.com/?ll=43.2951,5.374&q=Pin",
  "https://maps.apple.com/place?coordinate=43.2951,5.374",
  "https://www.bing.com/maps?cp=43.2951%7E5.374&lvl=11",
  "https://www.openstreetmap.org/#map=15/43.2951/5.374",
  "https://www.openstreetmap.org/?mlat=43.2951&mlon=5.374#map=15/43.1/5.1",
  "https://waze.com/ul?ll=43.2951,5.374",
  "https://wego.here.com/?map=43.2951,5.374,15,normal",
  "https://globalsolaratlas.info/map?c=43.1,5.1,11&s=43.2951,5.374",
  "https://www.suncalc.org/#/43.2951,5.374,12/2027.06.21/12:00/1/3",
  "https://www.windy.com/?43.2951,5.374,5",
  "https://yandex.ru/maps/?ll=5.374%2C43.2951&z=10",
  "https://yandex.com.tr/harita/?ll=5.1,43.1&pt=5.374,43.2951",
  "https://2gis.ru/moscow?m=5.374%2C43.2951%2F16",
  "https://mapy.cz/zakladni?x=5.374&y=43.2951&z=12",
  "https://uri.amap.com/marker?position=5.374,43.2951",
  "https://example.com/?lon=5.374&lat=43.2951",
  "https://www.google.com/maps/dir/48.1,2.1/'43.2951,5.374'/@45.5,3.5,7z",
  "https://www.openstreetmap.org/directions?route=48.1%2C2.1%3B43.2951%2C5.374#map=7/45.5/3.5",
  "https://www.bing.com/maps?rtp=pos.48.1_2.1~pos.43.2951_5.374&cp=45.5~3.5",
  "https://yandex.ru/maps/?ll=3.5,45.5&rtext=48.1,2.1~43.2951,5.374",
  "https://maps.apple.com/directions?destination=43.2951%2C5.374",
  "https://maps.apple/?ll=43.2951,5.374",
  "https://www.opencyclemap.org/#map=12/43.2951/5.374",
  "https://www.komoot.com/plan/@43.2951,5.374,12z",
  "https://shademap.app/@43.2951,5.374,15z",
  "https://app.photoephemeris.com/?ll=43.2951,5.374&center=43.1,5.1",
  "om://map?v=1&ll=43.2951,5.374",
  "maps/@43.2951,5.374,15z",
  "geo:0,0?q=loc:43.2951,5.374",
  "https://www.google.com/maps/place/12,5th+Ave/@43.2951,5.374,17z",
  "https://www.google.com/maps/search/12,5/@43.2951,5.374,17z",
  "https://www.openstreetmap.org/directions?from=48.1%2C2.1&to=43.2951%2C5.374#map=7/45.5/3.5",
  "https://hiking.waymarkedtrails.org/#map=12/43.2951/5.374",
  "https://hiking.waymarkedtrails.org/#?map=12/43.2951/5.374",
  "https://facilmap.org/#15/43.2951/5.374/Mpnk",
  "#map=17/43.2951/5.374",
])("%s", (link) => {
  expect(readPlace(link, "--site")).toEqual([43.2951, 5.374]);
});

test.each([
  ["https://maps.google.com/maps?q=33.45S,70.66W", [-33.45, -70.66]],
  ["https://yandex.com/maps/?ll=-70.66,-33.45", [-33.45, -70.66]],
  ["https://example.com/?ll=40.5,-105.5", [40.5, -105.5]],
])("%s", (link, place) => {
  expect(readPlace(link, "--site")).toEqual(place);
});

test.each([
  ["geo:0,0?q=Marseille", /holds no latitude/],
  ["geo:0,0?q=12,14+Main+Street", /holds no latitude/],
  ["geo:0,0?q=12,5th+Ave", /holds no latitude/],
  ["https://maps.app.goo.gl/abcDEF123", /holds no latitude/],
  ["https://example.com/?ll=5.374,43.2951", /unknown service/],
  ["https://google.example.com/?ll=5.374,43.2951", /unknown service/],
  ["https://example.com/#map=12/5.374/43.2951", /unknown service/],
  ["https://example.com/?lat=43,2951&lon=5,374", /unknown service/],
  [`https://maps.google.com/${"a".repeat(9000)}`, /over the limit/],
])("refused %#", (link, message) => {
  expect(() => readPlace(link, "--site")).toThrow(message);
});

test("every flag that takes a place takes a link", async () => {
  expect(parseSite(HARBOUR, "--site")).toEqual([43.2951, 5.374]);
  expect(parsePlace(HARBOUR, "--near")).toEqual({ latitudeDeg: 43.2951, longitudeDeg: 5.374 });
  const { stdout } = await sunward(["sun", "--lat", HARBOUR, "--json"]);
  expect(JSON.parse(stdout)).toMatchObject({ latitude_deg: 43.2951, longitude_deg: 5.374 });
});
