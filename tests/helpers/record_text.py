"""One short record, written in each format that we read."""

G = 9.80665
VALUES = [0.01, -0.25, 0.1, -0.05]
PEER = (
    "PEER\nQuake 1979, 180\nACCELERATION TIME SERIES IN UNITS OF G\nNPTS=   4, DT=   .0200 "
    "SEC,\n  .1E-01 -.25E+00\n  .1 -.05\n"
)


def fields(values, form, per_line):
    rows = (values[at : at + per_line] for at in range(0, len(values), per_line))
    return "".join("".join(format(value, form) for value in row) + "\n" for row in rows)


FORMATS = {
    "peer": PEER,
    "peer, comma": PEER.replace(".", ",").replace("\n", "\r\r\n"),
    "old peer": "Acceleration in g\n4 0.02 NPTS, DT\n0.01 -0.25 0.1 -0.05\n*** End ***\n",
    "esm": "SAMPLING_INTERVAL_S: 0.02\nNDATA: 4\nUNITS: cm/s^2\nDATA_TYPE: ACCELERATION\n"
    + "\n".join(str(100 * G * v) for v in VALUES),
    "itaca": "Time Increment (s) : 0.02\nNumber of Data : 4\nAccelaration time series in m/s/s\n"
    + "".join(f"{G * v:14.7E}" for v in VALUES),
    "csmip": (
        "CHAN  1:  90 DEG\n 4 POINTS OF ACCEL DATA EQUALLY SPACED AT  .020 SEC.  (UNITS: "
        "CM/SEC/SEC)\n"
    )
    + "".join(f"{100 * G * v:10.5f}" for v in VALUES),
    "titled": "Friuli, May 06, 1976.\nTime[s] Accel[g]\n"
    + "".join(f"{0.02 * n:.2f}\t{v}\n" for n, v in enumerate(VALUES)),
    "semicolons": "t (s);acc (g)\n"
    + "".join(f"{0.02 * n:.2f};{v}\n" for n, v in enumerate(VALUES)).replace(".", ","),
    "three series": "Time[s] Vel[cm/s] Accel[g]\n"
    + "".join(f"{0.02 * n:.2f} 9 {v}\n" for n, v in enumerate(VALUES)),
    "time last": "Accel [g],Time [s]\n"
    + "".join(f"{v},{0.02 * n:.2f}\n" for n, v in enumerate(VALUES)),
    "one column": "# Matched acceleration (g), dt=0.02s\n" + "\n".join(map(str, VALUES)),
    "count and step": "Acceleration in g\n4 0.02\n" + "\n".join(map(str, VALUES)),
    "early": "t [s],a [g]\n" + "".join(f"{0.02 * n - 2:.2f},{v}\n" for n, v in enumerate(VALUES)),
    "text column": "time [s],acceleration [g],station\n"
    + "".join(f"{0.02 * n:.2f},{v},S1\n" for n, v in enumerate(VALUES)),
    "Spanish": "VEL. DE MUESTREO: 50\ndt = 0.02\nACELERACION EN Gal\n"
    + "\n".join(str(100 * G * v) for v in VALUES),
    "csmip v1": "Chan  1:  Up\n 2 Accelerogram points at 50 pts/sec in units of g . Format: (8f9.6)"
    "\n  .100000  .200000\n/&\nChan  2:  90 Deg\n"
    " 4 Accelerogram points at 50 pts/sec in units of g . Format: (8f9.6)\n"
    + "".join(f"{v:9.6f}" for v in VALUES),
    "cosmos": "Corrected acceleration    (Format v01.20 with 13 text lines)\nSta Cha:  1: 90 deg\n"
    "   1 Integer-header values follow on   1 lines, Format= (10I8)\n       2\n"
    "  62 Real-header values follow on  62 lines, Format= (1F13.6)\n"
    + "  -999.000000\n" * 61
    + "    20.000000\n   4  acceleration pts, approx 0 secs, units=cm/sec2(04),Format=(8F10.5)\n"
    + "".join(f"{100 * G * v:10.5f}" for v in VALUES),
    "smc": "2 CORRECTED ACCELEROGRAM\n"
    + "*\n" * 10
    + fields([{12: 90, 15: 1, 16: 4}.get(n, -32768) for n in range(48)], "10d", 8)
    + fields([50.0 if n == 1 else 1.7e38 for n in range(50)], "15.7E", 5)
    + "| a comment\n"
    + fields([100 * G * v for v in VALUES], "10.5f", 8),
    "geonet": "Corrected accelerogram\n"
    + "text\n" * 8
    + "Number of points  4\nInstrument corrected data at 0.020 sec intervals\ntext\n"
    "Component N28W\nAcceleration:  peak  -2451.7 mm/s/s\ntext\ntext\n"
    + "       0\n" * 10
    + "98.06650-2451.66980.6650-490.333\n"
    + fields([9.0] * 4, "8.1f", 10),
    "unam": "ARCHIVO ESTANDAR DE ACELERACION:\nORIENTACION C1-C6 (rumbo;orientacion) : /V/N90E\n"
    "INTERVALO DE MUESTREO, C1-C6 (s) : /0.02/0.02\nNUM. TOTAL DE MUESTRAS, C1-C6 : /4/4\n"
    "UNIDADES DE LOS DATOS : Gal (cm/s/s)\n---------+\n   CANAL-1   CANAL-2\n---------+\n"
    + "".join(f"{1:10.3f}{100 * G * v:10.5f}\n" for v in VALUES),
    "cwa": "#SampleRate(Hz): 50\n#AmplitudeUnit:  gal. DCoffset(corr)\n"
    "#DataSequence: Time U(+); N(+); E(+)\n#Data: 4F10.3\n"
    + "".join(fields([0.02 * n, 1, 100 * G * v, 2], "10.5f", 4) for n, v in enumerate(VALUES)),
}
