"""Made-up Home Assistant, Nord Pool and Solcast for tests/live.bats, on a free loopback port.

services.py serve: prints the port. Each request reads the files `now` (seconds since 1970) and
`fault` (PATH_PART KIND) in the current folder, and adds a line to `requests`.
services.py truth FROM TO: the rows of time,load_mw,pv_mw,spot that the site table should have.
"""
import json
import sys
import time
from datetime import datetime, timedelta, timezone
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qs, urlparse
from zoneinfo import ZoneInfo

ZONE = ZoneInfo("Europe/Berlin")
HOUR = 3600
FIRST_READING = 1709251200  # 2024-03-01


def local(second):
    return datetime.fromtimestamp(second, ZONE)


def utc(second):
    return datetime.fromtimestamp(second, timezone.utc).isoformat()


def seconds(text):
    return int(datetime.fromisoformat(text.replace("Z", "+00:00")).timestamp())


def load_w(second):
    return 400 + 900 * (17 <= local(second).hour < 22) + 40 * (second // HOUR % 7)


def pv_w(second):
    return max(0, 5 - abs(local(second).hour - 12)) * (100 + 70 * (local(second).day % 4))


def price(second):
    hour = local(second).hour
    return (-20 if hour < 5 else 310 if 17 <= hour < 22 else 90) + second // HOUR % 5


def history(entity, since, now, scale):
    """The load is a meter, and PV a power that is logged only when it changes."""
    changes = []
    if entity == "sensor.load":
        unit, total = "Wh", (since - FIRST_READING) // HOUR * 2000
        for second in range(since, now + 1, HOUR // 4):
            changes.append({"state": str(total * scale), "last_changed": utc(second)})
            total += load_w(second) / 4
    else:
        unit = "W"
        for second in range(since, now + 1, HOUR):
            if second == since or pv_w(second) != pv_w(second - HOUR):
                changes.append({"state": str(pv_w(second) * scale), "last_changed": utc(second)})
    changes[0].update(entity_id=entity, attributes={"unit_of_measurement": unit})
    return [changes]


def day_ahead(date, now, scale):
    midnight = datetime.fromisoformat(date).replace(tzinfo=ZONE)
    if now < (midnight - timedelta(hours=11)).timestamp():
        return None
    hours = range(int(midnight.timestamp()), int((midnight + timedelta(1)).timestamp()), HOUR)
    return {"multiAreaEntries": [
        {"deliveryStart": utc(at), "deliveryEnd": utc(at + HOUR),
         "entryPerArea": {"GER": price(at) * scale}} for at in hours]}


def forecast(now, scale):
    start = now - now % HOUR
    return {"forecasts": [
        {"period_end": utc(at + HOUR // 2), "period": "PT30M",
         "pv_estimate": pv_w(at) * scale / 900, "pv_estimate10": pv_w(at) * scale / 2000,
         "pv_estimate90": pv_w(at) * scale / 700}
        for at in range(start, start + 72 * HOUR, HOUR // 2)]}


def answer(url, now, scale):
    query = {key: values[0] for key, values in parse_qs(url.query).items()}
    if "history" in url.path:
        return history(query["filter_entity_id"], seconds(url.path.split("/")[-1]), now, scale)
    if "states" in url.path:
        return {"state": str(40 * scale), "attributes": {"unit_of_measurement": "%"}}
    return day_ahead(query["date"], now, scale) if "date" in query else forecast(now, scale)


class Services(BaseHTTPRequestHandler):
    def do_GET(self):
        now = int(Path("now").read_text())
        part, fault = Path("fault").read_text().split()
        fault = fault if part in self.path else "none"
        with open("requests", "a") as log:
            print(now, self.path, file=log)
        status, token = 200, self.headers["Authorization"]
        reply = answer(urlparse(self.path), now, 100000 if fault == "absurd" else 1)
        if fault == "refused" or ("date=" not in self.path and token != "Bearer s3cret.T0ken/x"):
            status, reply = 401, {"message": f"Nobody knows {token}"}
        if fault == "down":
            return
        while fault == "slow" and "slow" in Path("fault").read_text():
            time.sleep(0.05)
        body = json.dumps(reply).encode() if reply and fault != "late" else b""
        self.send_response(status if body else 204)
        self.end_headers()
        self.wfile.write(body[:len(body) // 2] if fault == "cut" else body)

    def log_message(self, *arguments):
        pass


if sys.argv[1] == "truth":
    for at in range(seconds(sys.argv[2]), seconds(sys.argv[3]), HOUR):
        print(f"{local(at).isoformat(' ', 'minutes')},{load_w(at) / 1e6:.8g},"
              f"{pv_w(at) / 1e6:.8g},{price(at)}")
else:
    server = ThreadingHTTPServer(("127.0.0.1", 0), Services)
    print(server.server_port, flush=True)
    server.serve_forever()
