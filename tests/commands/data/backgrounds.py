"""Writes the background files of the tests, with the netCDF4 library as an independent writer.

The height in them is 5500 - 4 lat + 0.5 lon, for longitudes from -180 to 170.
"""

from pathlib import Path

import netCDF4
import numpy as np

HERE = Path(__file__).parent


def add(file, name, dimensions, values, kind="f4", fill=None, **attributes):
    if dimensions == (name,):
        file.createDimension(name, len(values))
    variable = file.createVariable(name, kind, dimensions, fill_value=fill, zlib=True)
    variable.setncatts(attributes)
    variable[:] = values


def height(latitudes, longitudes):
    return 5500 - 4 * latitudes[:, None] + 0.5 * ((longitudes + 180) % 360 - 180)


# Regional, south to north, with its own winds, and missing at 30 N 30 E.
with netCDF4.Dataset(HERE / "regional.nc", "w", format="NETCDF3_CLASSIC") as file:
    latitudes, longitudes = np.arange(30, 71, 10), np.arange(-40, 31, 10)
    add(file, "lat", ("lat",), latitudes)
    add(file, "lon", ("lon",), longitudes)
    heights = height(latitudes, longitudes)
    heights[0, -1] = -999
    add(file, "hgt", ("lat", "lon"), heights, fill=-999, units="m")
    add(file, "uwnd", ("lat", "lon"), 0 * heights + 20, units="knots")
    add(file, "vwnd", ("lat", "lon"), 0 * heights - 2, units="m/s")

# As reanalyses come: global, north to south, 0 to 360, packed geopotential on levels.
with netCDF4.Dataset(HERE / "global.nc", "w", format="NETCDF4") as file:
    latitudes, longitudes = np.arange(90, -91, -10), np.arange(0, 360, 10)
    add(file, "time", ("time",), [0], units="hours since 2008-12-08 12:00")
    add(file, "level", ("level",), [850, 500], units="millibars")
    add(file, "latitude", ("latitude",), latitudes, units="degrees_north")
    add(file, "longitude", ("longitude",), longitudes, units="degrees_east")
    heights = np.ma.array([[height(latitudes, longitudes) - drop for drop in (4000, 0)]])
    heights[0, :, 6, 3] = np.ma.masked
    packing = {"scale_factor": 9.80665, "add_offset": 9.80665 * 4000, "units": "m**2 s**-2"}
    dimensions = ("time", "level", "latitude", "longitude")
    add(file, "z", dimensions, 9.80665 * heights, "i2", -32767, **packing)

# Cut from one level, with surface winds first, a range in unpacked units, and 30 N 30 E unwritten.
with netCDF4.Dataset(HERE / "cut.nc", "w", format="NETCDF3_CLASSIC") as file:
    latitudes, longitudes = np.arange(30, 71, 10), np.arange(-40, 31, 10)
    add(file, "lat", ("lat",), latitudes)
    add(file, "lon", ("lon",), longitudes)
    add(file, "level", (), 500, units="hPa")
    heights = np.ma.array(height(latitudes, longitudes) / 10)
    heights[0, -1] = np.ma.masked
    packing = {"scale_factor": 0.1, "add_offset": 3000.0, "valid_range": np.float32([-70, 3500])}
    add(file, "hgt", ("lat", "lon"), heights, "i2", units="gpdm", coordinates="level", **packing)
    for name, direction, speed in [("u10", "east", 1), ("v10", "north", 1), ("u", "east", 20), ("v", "north", 0)]:
        add(file, name, ("lat", "lon"), np.full(heights.shape, speed), standard_name=f"{direction}ward_wind")

with netCDF4.Dataset(HERE / "temperature.nc", "w", format="NETCDF3_CLASSIC") as file:
    add(file, "lat", ("lat",), [40, 60])
    add(file, "lon", ("lon",), [-10, 10])
    add(file, "t2m", ("lat", "lon"), np.full((2, 2), 280), units="K")
