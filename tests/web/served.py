"""A workbench in a process of its own, as a user starts it."""

import http.client
import json
import os
import subprocess
import sys
import time
from urllib.parse import urlencode, urlsplit


class Served:
    def __init__(self, home, *words):
        command = [sys.executable, "-m", "trawlplan.cli", "serve", "--no-browser", *map(str, words)]
        self.errors = (home.parent / "errors.txt").open("a+", encoding="utf-8")
        environment = os.environ | {"TRAWLPLAN_HOME": str(home)}
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=self.errors, text=True, env=environment)
        self.address = self.process.stdout.readline().strip()
        self.port, self.query = urlsplit(self.address).port, urlsplit(self.address).query

    def connect(self):
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)

    def ask(self, path, body=None, headers=None, **values):
        connection = self.connect()
        connection.request(
            "GET" if body is None else "POST", f"/{path}?{self.query}&{urlencode(values)}", body, headers or {}
        )
        with connection.getresponse() as response:
            return response.status, response.read()

    def state(self, path="screen", body=None, **values):
        status, content = self.ask(path, body, **values)
        assert status == 200, content
        return json.loads(content)

    def act(self, do, **values):
        return self.state("act", json.dumps({"do": do, "revision": self.state("pulse")["revision"], **values}))

    def upload(self, path, name=None):
        return self.state(
            "upload", path.read_bytes(), name=name or path.name, revision=self.state("pulse")["revision"], tab="data"
        )

    def finished(self):
        while self.state("pulse")["progress"]:
            time.sleep(0.1)
        return self.state()

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()
