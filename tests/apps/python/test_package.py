"""Values, errors, interrupts and display."""

import doctest
import html
import io
import math
import os
import pickle
import re
import signal
import tempfile
import threading
import unittest
from pathlib import Path

import numpy
import pandas

import adversary as a
from adversary import _computation

TYPO = "algorithm t\nentry { X := 1 }\nexit { }\n"
ENDLESS = {"lock": "filter", "n": 7, "property": "exclusion"}


def load_tests(loader, tests, pattern):
    manual = Path(__file__).parents[3] / "notes" / "python.md"
    tests.addTest(
        doctest.DocFileSuite(
            str(manual), module_relative=False, encoding="utf-8", optionflags=doctest.ELLIPSIS
        )
    )
    tests.addTest(doctest.DocTestSuite(a))
    tests.addTest(doctest.DocTestSuite(_computation))
    return tests


class ValuesTest(unittest.TestCase):
    def test_integers_have_any_size(self):
        needed = a.bound("rmr", k=40).n
        self.assertIsInstance(needed, int)
        self.assertEqual([a.bound("rmr", n=n).guarantee for n in (needed - 1, needed)], [39, 40])
        self.assertTrue(a.bound("registers", n=10**4500).guarantee == 10**4500)
        last = a.encode("burns", n=25, rank=math.factorial(25) - 1)
        self.assertEqual(last.order, list(range(24, -1, -1)))

    def test_bits_stay_text(self):
        for code in ("paper", "compact"):
            for order in ([0, 1, 2], [2, 0, 1]):
                encoded = a.encode("bakery", n=3, order=order, code=code)
                self.assertEqual(a.decode("bakery", encoded.bits, n=3).order, order)
        self.assertEqual(a.decode("bakery", encoded.text, n=3).order, order)

    def test_numpy_goes_in_and_rows_go_to_pandas(self):
        swept = a.sweep("metasteps", "yang-anderson", n=numpy.arange(2, 5), all=numpy.bool_(True))
        self.assertEqual(list(pandas.DataFrame(swept.rows).orders), [2, 6, 24])

    def test_a_lock_is_a_name_a_text_or_an_object(self):
        text = a.show("cas-tree").source
        locks = [a.Lock.from_text(text, n=8, params={"D": 2}), a.Lock.open("cas-tree", 8, {"D": 2})]
        locks.append(pickle.loads(pickle.dumps(locks[0])))
        costs = [a.run(lock).cost for lock in locks] + [a.run(text, n=8, param="D=2").cost]
        self.assertEqual(costs, [a.run("cas-tree", n=8, param={"D": 2}).cost] * 4)
        self.assertNotEqual(costs[0], a.run(text, n=8, param={"D": 8}).cost)

    def test_a_pickled_lock_is_refused_if_its_file_has_changed(self):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "mine.alg"
            path.write_text(a.show("mcs").source)
            pickled = pickle.dumps(a.Lock(path))
            self.assertEqual(pickle.loads(pickled).name, "mcs")
            path.write_text(a.show("clh").source)
            with self.assertRaisesRegex(a.Error, "has changed"):
                pickle.loads(pickled)

    def test_results_chain(self):
        self.assertEqual(a.check(a.show("peterson"), n=2).outcome, "ok")
        fenced = a.place_fences("peterson-unfenced", n=2)
        self.assertEqual(a.check(fenced, n=2, memory="tso").outcome, "ok")
        self.assertEqual(a.decode(a.encode("bakery", n=3, order=[1, 2, 0])).order, [1, 2, 0])
        runs = [a.run("mcs", n=n) for n in (2, 3)]
        self.assertEqual(list(pandas.DataFrame(runs).n), [2, 3])
        self.assertTrue(a.verify(io.BytesIO(runs[0].witness.encode())).valid)
        self.assertEqual(a.bound("registers", n=1e23).guarantee, 10**23)

    def test_a_result_can_be_pickled(self):
        result = a.run("mcs", n=2)
        copy = pickle.loads(pickle.dumps(result))
        self.assertEqual(
            (copy.data, copy.witness, str(copy)), (result.data, result.witness, str(result))
        )


class ErrorsTest(unittest.TestCase):
    def test_an_error_has_its_position(self):
        for attempt in (lambda: a.check(TYPO, n=2), lambda: a.Lock.from_text(TYPO)):
            with self.assertRaises(a.Error) as caught:
                attempt()
            error = pickle.loads(pickle.dumps(caught.exception))
            self.assertEqual((error.file, error.line, error.column), ("lock.alg", 2, 9))
        with self.assertRaises(a.InvalidWitness) as caught:
            a.verify(a.run("mcs", n=2).witness.replace('"op":"enter"', '"op":"exit"', 1))
        self.assertGreater(caught.exception.line, 1)

    def test_bad_arguments_are_errors(self):
        for message, attempt in [
            ("did you mean `memory`", lambda: a.check("mcs", n=2, memroy="tso")),
            ("`n` is required", lambda: a.check("mcs")),
            ("`n` takes a whole number", lambda: a.check("mcs", n=2.5)),
            ("`n` takes only one value", lambda: a.check("mcs", n=[2, 3])),
            ("`property` is an empty list", lambda: a.check("mcs", n=2, property=[])),
            ("keywords", lambda: a.check("mcs", 2)),
            ("given twice", lambda: a.check("mcs", lock="clh", n=2)),
            ("construct takes", lambda: a.construct("magic", "burns", n=2)),
            ("type object", lambda: a.run("mcs", n=object())),
            ("has no witness", lambda: a.view(a.check("mcs", n=2))),
            ("cannot be negative", lambda: a.Lock.open("mcs", n=-1)),
            ("too large", lambda: a.Lock.open("mcs", n=10**30)),
            ("cannot read", lambda: a.run("no\udcff.alg", n=2)),
        ]:
            with self.subTest(message), self.assertRaisesRegex(a.Error, re.escape(message)):
                attempt()

    def test_the_compilers_doubts_are_warnings(self):
        text = "algorithm t\nshared F[0..3]: bool = false\nentry { await not F[p ^ 1] }\nexit { }\n"
        with self.assertWarnsRegex(a.AdversaryWarning, "lock.alg:3") as caught:
            a.run(text, n=1)
        self.assertEqual(caught.filename, __file__)
        with self.assertWarns(a.AdversaryWarning):
            a.Lock.from_text(text)


class LongWorkTest(unittest.TestCase):
    def test_progress_comes_on_the_calling_thread_and_a_stop_gives_the_result(self):
        stop, threads = threading.Event(), set()

        def hear(line):
            threads.add(threading.current_thread())
            stop.set()

        result = a.check(**ENDLESS, progress=hear, stop=stop)
        self.assertEqual((result.status, result.halted), (3, "the work was interrupted"))
        self.assertEqual(threads, {threading.current_thread()})

    def test_an_interrupt_stops_the_work(self):
        with self.assertRaises(KeyboardInterrupt) as caught:
            a.check(**ENDLESS, progress=lambda line: os.kill(os.getpid(), signal.SIGINT))
        self.assertEqual(caught.exception.result.outcome, "limit")
        self.assertNotIn("adversary", [thread.name for thread in threading.enumerate()])

    def test_an_error_in_the_receiver_of_progress_stops_the_work(self):
        with self.assertRaises(ZeroDivisionError):
            a.check(**ENDLESS, progress=lambda line: 1 / 0)


class DisplayTest(unittest.TestCase):
    def test_a_witness_is_the_viewer_and_users_text_stays_text(self):
        text = a.show("ticket").source + '# </pre></iframe>"><script>alert(1)</script>\n'
        result = a.run(text, n=2)
        for shown in (result._repr_html_(), result.witness._repr_html_()):
            self.assertNotIn("<script", shown)
            self.assertIn('class="witness"', html.unescape(re.search('srcdoc="([^"]*)"', shown)[1]))
        self.assertLess(len(repr(result) + repr(result.witness)), 200)

    def test_a_sweep_is_its_chart_and_a_report_its_page(self):
        swept = a.sweep("run", "mcs", n=[2, 3])
        self.assertIn(swept.files["chart.svg"].partition("<title>")[2], swept._repr_html_())
        self.assertIn(
            'id="report"', html.unescape(a.report("ticket", n=2, effort=1000)._repr_html_())
        )
        self.assertIsNone(a.bound("rmr", k=2)._repr_html_())
