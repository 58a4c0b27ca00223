// What OGC, EPSG and Esri call each method and parameter, without case, spaces or punctuation.

const byName = (table: Record<string, string>): ReadonlyMap<string, string> =>
  new Map(
    Object.entries(table).flatMap(([term, names]) =>
      names.split(/\s+/).map((name) => [name, term] as const),
    ),
  );

export const METHODS = byName({
  aea: "albers albersconicequalarea albersequalarea",
  aeqd: "azimuthalequidistant modifiedazimuthalequidistant",
  cea: "cylindricalequalarea lambertcylindricalequalarea behrmann",
  eqc: "equirectangular equidistantcylindrical equidistantcylindricalspherical platecarree",
  eqdc: "equidistantconic",
  geos: "geostationarysatellite geostationarysatellitesweepx geostationarysatellitesweepy",
  gnom: "gnomonic",
  laea: "lambertazimuthalequalarea",
  lcc: `lambertconformalconic lambertconformalconic1sp lambertconformalconic2sp
    lambertconicconformal1sp lambertconicconformal2sp`,
  merc: "mercator mercator1sp mercator2sp mercatorvarianta mercatorvariantb",
  mill: "millercylindrical",
  moll: "mollweide",
  nsper: "verticalnearsideperspective",
  ob_tran: "polerotationnetcdfcfconvention polerotationgribconvention projobtranoprojlonglat",
  ortho: "orthographic",
  poly: "polyconic americanpolyconic",
  polar: `polarstereographic polarstereographicvarianta polarstereographicvariantb
    stereographicnorthpole stereographicsouthpole`,
  sinu: "sinusoidal",
  stere: "stereographic",
  sterea: "obliquestereographic doublestereographic",
  tmerc: "transversemercator gausskruger",
  webmerc: "popularvisualisationpseudomercator mercatorauxiliarysphere",
});

export const PARAMETERS = byName({
  lat_0: `latitudeoforigin latitudeofcenter latitudeofnaturalorigin latitudeoffalseorigin
    latitudeofprojectioncentre`,
  lon_0: `centralmeridian longitudeofcenter longitudeoforigin longitudeofnaturalorigin
    longitudeoffalseorigin lon0`,
  lat_1: "standardparallel1 latitudeof1ststandardparallel latitudeofstandardparallel",
  lat_2: "standardparallel2 latitudeof2ndstandardparallel",
  k: "scalefactor scalefactoratnaturalorigin",
  x_0: "falseeasting eastingatfalseorigin",
  y_0: "falsenorthing northingatfalseorigin",
  h: "satelliteheight height",
  o_lat_p: "olatp gridnorthpolelatitudenetcdfcfconvention",
  o_lon_p: "olonp northpolegridlongitudenetcdfcfconvention",
  north_pole_lon: "gridnorthpolelongitudenetcdfcfconvention",
  south_pole_lat: "latitudeofthesouthernpolegribconvention",
  south_pole_lon: "longitudeofthesouthernpolegribconvention",
});
