"""Takes a good and a faulty unit through the station of an installed lcdrig, with the simulated camera.

usage: check_station.py COMMAND...    where COMMAND runs lcdrig
"""
import pathlib
import sys

sys.dont_write_bytecode = True

from station_client import Station

PAGE = pathlib.Path(__file__).resolve().parent.parent / "rig/station/page"


def verdict(station, serial, fault):
    station.answer("text", text=serial, fault=fault)
    return station.asked()["test"].get("verdict")


with Station(sys.argv[1:], "/tmp/station", "--camera") as station:
    for file in PAGE.iterdir():
        station.fetch("GET", "/" + file.name)
    station.answer("open", id="FRESH", model="MI1602K", size="50", supplier="Acme")
    verdicts = [verdict(station, "GOOD", ""), verdict(station, "FAULTY", "open:db3")]
if verdicts != ["pass", "fail"]:
    sys.exit(f"the station gives a good and a faulty unit the verdicts {verdicts}")
print("The station serves its page, passes a good unit and fails a faulty one.")
