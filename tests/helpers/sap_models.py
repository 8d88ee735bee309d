"""Tables that turn the SAP2000 cantilever into other small models."""

SPREAD = "Frame=1 LoadPat=P Type=Force Dir=Gravity DistType=RelDist RelDistA=0 RelDistB=1"
TAPER = {
    "FRAME SECTION PROPERTIES 01 - GENERAL+": (
        "SectionName=T Shape=Nonprismatic|SectionName=Deep Material=C Area=0.36 TorsConst=1 "
        "I33=0.0432 I22=1"
    ),
    "FRAME SECTION PROPERTIES 05 - NONPRISMATIC": (
        "SectionName=T StartSect=Deep EndSect=R LengthType=Variable VarLength=1 EI33Var=Cubic"
    ),
    "FRAME SECTION ASSIGNMENTS": "Frame=1 AnalSect=T",
}
RELEASED = {
    "FRAME RELEASE ASSIGNMENTS 1 - GENERAL": "Frame=1 M3I=Yes",
    "FRAME RELEASE ASSIGNMENTS 2 - PARTIAL FIXITY": "Frame=1 M3I=50000",
}

OSCILLATOR = {
    "MASS SOURCE": "MassSource=M Elements=No Masses=Yes",
    "JOINT ADDED MASS ASSIGNMENTS": "Joint=2 Mass1=50",
    "LOAD CASE DEFINITIONS+": (
        "Case=MODAL Type=LinModal|Case=H Type=LinModHist ModalCase=MODAL|Case=S Type=LinRespSpec "
        "ModalCase=MODAL"
    ),
    "CASE - MODAL 1 - GENERAL": "Case=MODAL ModeType=Eigen MaxNumModes=3",
    "CASE - MODAL HISTORY 1 - GENERAL": "Case=H OutSteps=150 StepSize=0.02 ConstDamp=0.03",
    "CASE - MODAL HISTORY 2 - LOAD ASSIGNMENTS": (
        'Case=H LoadType=Accel LoadName="Accel U1" Function=F TransAccSF=2'
    ),
    "FUNCTION - TIME HISTORY - FROM FILE": (
        r'Name=F FileName="c:\gone\quake.txt" HeaderLines=1 '
        'PtsPerLine=1 DataType="Equal Interval" Interval=0.01'
    ),
    "CASE - RESPONSE SPECTRUM 1 - GENERAL": "Case=S ModalCombo=CQC DirCombo=SRSS ConstDamp=0.05",
    ("CASE - RESPONSE SPECTRUM 2 - LOAD ASSIGNMENTS"): (
        "Case=S LoadName=U1 Function=R TransAccSF=3 Angle=60"
    ),
    "FUNCTION - RESPONSE SPECTRUM - USER": (
        "Name=R Period=0 Accel=1 FuncDamp=0.05|Name=R Period=9 Accel=1"
    ),
    "JOINT LOADS - FORCE": "Joint=2 LoadPat=P F1=1",
}
