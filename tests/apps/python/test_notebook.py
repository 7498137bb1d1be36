"""The notebook of the manual runs, and shows what it says."""

import unittest
from pathlib import Path

import nbclient
import nbformat


class NotebookTest(unittest.TestCase):
    def test_the_tour_runs(self):
        notebook = nbformat.read(Path(__file__).parents[3] / "notes" / "tour.ipynb", as_version=4)
        nbformat.validate(notebook)
        nbclient.NotebookClient(notebook).execute()
        outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
        pages = [output.get("data", {}).get("text/html", "") for output in outputs]
        self.assertEqual(sum("<iframe" in page for page in pages), 2)
        self.assertEqual(sum("<svg" in page for page in pages), 2)
        self.assertEqual(sum("<table" in page for page in pages), 2)
        self.assertIn("[2, 0, 3, 1]", str(outputs))
