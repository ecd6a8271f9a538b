import { expect, test } from "vitest";
import { refusalOf, sunOf } from "../../support/table.js";

const table = (names, ...rows) =>
  [`time,${names}`, ...rows.map((row) => `2027-06-21T18:00Z,${row}`)].join("\n");

test.each([
  ["lat,lat_dir,lon,lon_dir", "33.45,S,70.66,W"],
  ["lat,lon,ns,ew", "33.45,70.66,s,w"],
  ["NS,lat,EW,lon", "S,33.45,W,70.66"],
  ["lat,,lon,", "33.45,S,70.66,W"],
  ["lat,Richtung,lon,Richtung", "33.45,S.,70.66,W."],
  ["lat,lon,ghi,dni,a,b", "33.45,70.66,1,2,S,W"],
  ["lat,hemisphere,lon,hemisphere", "33.45,South,70.66,West"],
  ["lat,lon,hemisphere", "33.45,70.66,SW"],
  ["lat,lon,Hemisferio", "33.45,-70.66,Sur"],
  ["lat,side,lon", "33.45,S,-70.66"],
  ["lat,N/S,lon,E/W", "-33.45,S,-70.66,W"],
  ["lat,N/S,lon,E/W", "-33.45,,70.66,W"],
  ["lat,N/S,lon,E/O", "33.45,S,70.66,O"],
  ["lat,N/S,lon,E/W", "3327.000,S,07039.600,W"],
  ["lat,lon,lat_sign,lon_sign", "33.45,70.66,-1,-"],
  ["GPSLatitude,GPSLatitudeRef,GPSLongitude,GPSLongitudeRef", "33.45,S,70.66,W"],
  ["Latitude (°S),Longitude (deg W)", "33.45,70.66"],
  ["latS,LongitudeWest", "33.45,70.66"],
  ["lat,Longitude (+W)", "-33.45,70.66"],
  ["lat,lat_orientation,lon,lon_orientation", "33.45,S,70.66,W"],
  ["lat,orientation,lon,orientation", "33.45,S,70.66,W"],
  ["lat,unit,lon,unit", "33.45,°S,70.66,°W"],
  ["lat,lon,Lat heading,Lon heading", "33.45,70.66,S,W"],
  ["lat,N/S,lon,E/W", "33.45,'S',70.66,'W'"],
  ["lat,N/S,lon,E/W", "-33.45,NA,-70.66,NA"],
  ["lat,lon,North or South,East or West", "33.45,70.66,S,W"],
  ["lat,lon,sens_lat,sens_lon", "33.45,70.66,S,W"],
  ["lat,S/N,lon,W/E", "33.45,S,70.66,W"],
  ["lat_d,lat_m,lat_s,lat_dir,lon_d,lon_m,lon_s,lon_dir", "33,27,0,S,70,39,36,W"],
  ["latitude,latitude_m,latitude_s,N/S,lon,m,s,E/W", "33,27,0,S,70,39,36,W"],
  ["lat,min,NS,lon,min,EW", "33,27,S,70,39.6,W"],
  ["lat_deg,lat_min,lat_sec,lat_dir,lon_deg,lon_min,lon_sec,lon_dir", "33,27,0,S,70,39,36,W"],
])("%s with %s is Santiago", async (names, row) => {
  expect((await sunOf(table(names, row))).sites).toEqual([[-33.45, -70.66]]);
});

test("each row has its own hemisphere, however late it changes", async () => {
  const rows = [...Array(200).fill("1,N,2,E"), "1,S,2,W"];
  const { sites, stderr } = await sunOf(table("lat,a,lon,b", ...rows));
  expect(sites.slice(-2)).toEqual([
    [1, 2],
    [-1, -2],
  ]);
  expect(stderr).toContain('the latitude is from "lat", "a"');
});

test("a receiver's longitude that has lost its zeros is still in minutes", async () => {
  expect((await sunOf(table("lat,N/S,lon,E/W", "5130,N,7.5,W"))).sites).toEqual([[51.5, -0.125]]);
});

test.each([
  ["lat,lon,wind_dir", "40,105,W", [40, 105]],
  ["lat,lon,facing", "40,105,S", [40, 105]],
  ["lat,lon,state", "40,-100,NE", [40, -100]],
  ["lat,lon,block,side", "40,-105,S,E", [40, -105]],
  ["lat,lon,platform_index,long_wave_ref", "40,105,A,ok", [40, 105]],
  ["lat,lon,lat_min,lat_max", "40,105,39,41", [40, 105]],
  ["lat,N/S,lon,O/W", "40,N,105,O", [40, 105]],
  ["lat,lon,direction", "48,11,South", [48, 11]],
  ["lat,lon,quadrant", "37,6,SW", [37, 6]],
  ["lat,lon,lat_flag,lon_flag", "40,-105,-1,1", [40, -105]],
  ["lat,lon,ns,ew", "40,105,-1,-1", [40, 105]],
  ["lat,lon,SN,lat_ref", "40,105,A,GPS", [40, 105]],
  ["lat,lon,chemistry", "40,105,S", [40, 105]],
  ["lat,lon,longwave_unit,b", "40,105,W,N", [40, 105]],
  ["lat,site,lon,wind_dir", "40,Roof,105,W", [40, 105]],
  ["lats,lon", "40,105", [40, 105]],
  ["lat,lon,lat_m,lon_m", "40,105,12,30", [40, 105]],
  ["lat,lon,long_axis", "40,105,W", [40, 105]],
  ["lat,lon,status", "40,105,O", [40, 105]],
])("%s with %s keeps its signs", async (names, row, site) => {
  expect((await sunOf(table(names, row))).sites).toEqual([site]);
});

test.each([
  ["lat,lon,S/N", "-40,105,1", "40,105,1"],
  ["lat,lon,S/N", "-40,105,n/a", "40,105,77881"],
  ["lat,lon,E/W", "-40,105,-1", "40,105,0.5"],
  ["lat,lon,N/S", "-40,105,12.5", "40,105,-1"],
  ["lat,valid,lon", "-40,N,105", "40,N,105"],
])("%s with %s and %s holds no hemisphere", async (names, ...rows) => {
  expect((await sunOf(table(names, ...rows))).sites).toEqual([
    [-40, 105],
    [40, 105],
  ]);
});

test("serial numbers that start late are no hemisphere", async () => {
  const rows = [...Array(200).fill("40,105,"), "40,105,77881"];
  expect((await sunOf(table("lat,lon,SN", ...rows))).sites.at(-1)).toEqual([40, 105]);
});

test("letters that are passed over are told of", async () => {
  const { sites, stderr } = await sunOf(table("lat,lon,block", "40,105,S"));
  expect(sites).toEqual([[40, 105]]);
  expect(stderr).toContain('the "S" in "block" is not taken as the hemisphere');
});

test("a flag goes before a column with a less sure name", async () => {
  expect((await sunOf(table("lat_deg,lon_deg", "1,2"), "--lat 3 --lon 4")).sites).toEqual([[3, 4]]);
});

test.each([
  ["lat,N/S,lon,E/W", "-33.45,N,70.66,W", /line 2, latitude_deg: "-33.45" contradicts "N"/],
  ["lat,N/S,lon,E/W", "33.45,S,70.66,O", /hemisphere, in "E\/W", is "O"/],
  ["lat,N/S,lon,E/W", "33.45,S,70.66,", /hemisphere, in "E\/W", is empty/],
  ["lat,N/S,lon,E/W", "33.45,W,70.66,S", /hemisphere, in "N\/S", is "W"/],
  ["lat,lon (deg W)", "51,-10", /"-10" under "lon \(deg W\)" may lie in either hemisphere/],
  ["lat,NS,lon,EW", "33.45,S,70.66,O", /hemisphere, in "EW", is "O"/],
  ["lat,,lon,", "33.45,S,70.66,O", /hemisphere, in "column_5", is "O"/],
  ["lat,a,lon,b", "40.4,N,3.7,O", /hemisphere, in "b", is "O"/],
  ["lat,lon,block,wing", "40.4,3.7,N,O", /"O" in "wing" may be its hemisphere/],
  ["lat,array,lon", "48.1,South,11.5", /"South" in "array" may be its hemisphere/],
  ["lat,Halbkugel,lon", "33.45,S,-70.66", /"S" in "Halbkugel" may be its hemisphere/],
  ["lat,lon,dir", "33.45,70.66,W", /"W" in "dir" may be its hemisphere/],
  ["lat,lon,block,wing", "33.45,70.66,S,W", /"S" in "block" may be its hemisphere/],
])("%s with %s is refused", async (names, row, message) => {
  expect(await refusalOf(table(names, row))).toMatch(message);
});
