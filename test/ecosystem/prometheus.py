"""A real Prometheus on loopback, which answers a dashboard's queries as it would for Grafana."""

import json
import subprocess
import urllib.parse

import yaml

from rig import HTTP, free_port

DAY_S = 86400


class Prometheus:
    def __init__(self, rig, config, history=None):
        """history yields lines of OpenMetrics, for the database to begin with."""
        data = rig.folder / "data"
        if history:
            with open(rig.folder / "history", "w") as file:
                file.writelines(history)
                file.write("# EOF\n")
            subprocess.check_call(["promtool", "tsdb", "create-blocks-from", "--quiet",
                                   "--max-block-duration=10000h", "openmetrics", file.name, data])
        (rig.folder / "prometheus.yml").write_text(yaml.safe_dump(config))
        self.port = free_port()
        rig.start("prometheus", "prometheus", "--config.file", rig.folder / "prometheus.yml",
                  "--storage.tsdb.path", data, "--storage.tsdb.retention.time", "400d",
                  "--web.listen-address", f"127.0.0.1:{self.port}")
        rig.wait("Prometheus", lambda: "Server is ready" in rig.log("prometheus"))

    def api(self, path, **parameters):
        query = urllib.parse.urlencode(parameters)
        with HTTP.open(f"http://127.0.0.1:{self.port}/api/v1/{path}?{query}") as response:
            return json.load(response)["data"]

    def query(self, expression, site, end_s, range_s):
        """The values by display; that of a total is under None."""
        expression = expression.replace("$site", site).replace("$__range", f"{range_s}s")
        series = self.api("query", query=expression, time=end_s)["result"]
        values = {one["metric"].get("sensor"): float(one["value"][1]) for one in series}
        assert len(values) == len(series), f"a display has two rows in {expression}"
        return values
