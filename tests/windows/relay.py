"""Runs in Windows Python, in Excel's place. It makes the calls to xlwings' DLL that arrive as lines of JSON."""

import json
import sys
import time

from kappa_xl.hosts.excel.dll_client import DllClient


def as_tuples(value):
    return tuple(map(as_tuples, value)) if isinstance(value, list) else value


def first_answer(command):
    """In seconds, for the benchmark."""
    start = time.perf_counter()
    client.start(command)
    assert client.call("kappa_xl.udfs", "OMEGA", (((-1.0,), (2.0,)),)) == 2
    seconds = time.perf_counter() - start
    client.end(command)
    return seconds


client = None
for line in sys.stdin:
    name, *arguments = as_tuples(json.loads(line))
    try:
        if name == "load":
            client, result = DllClient(*arguments), None
        else:
            result = (first_answer if name == "first_answer" else getattr(client, name))(*arguments)
        print(json.dumps([result, None]), flush=True)
    except (ValueError, OSError) as error:
        print(json.dumps([None, str(error)]), flush=True)
