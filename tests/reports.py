"""Reading the HTML report."""

import base64
import shlex
from collections import defaultdict
from html.parser import HTMLParser
from xml.etree import ElementTree


class Report(HTMLParser):
    """Its tags, its text, the rows of its tables by section, its pictures and its command."""

    def __init__(self, path):
        super().__init__()
        self.tags, self.text, self.rows, self.pictures = set(), "", defaultdict(list), []
        self.caveats, self._command, self._section, self._inside = [], "", None, None
        self.feed(path.read_text("utf-8"))
        self.command = shlex.split(self._command)

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        self.tags.add(tag)
        self._inside = attrs.get("class") if tag == "p" else tag
        assert "href" not in attrs
        if "src" in attrs:
            packed = attrs["src"].removeprefix("data:image/svg+xml;base64,")
            self.pictures.append(ElementTree.fromstring(base64.b64decode(packed, validate=True)))
        if tag == "section":
            self._section = attrs.get("id")
        elif tag == "tr":
            self.rows[self._section].append([])
        elif tag == "td":
            self.rows[self._section][-1].append("")

    def handle_endtag(self, tag):
        self._inside = None

    def handle_data(self, data):
        self.text += data
        if self._inside == "td":
            self.rows[self._section][-1][-1] += data
        elif self._inside == "code":
            self._command += data
        elif self._inside == "caveat":
            self.caveats.append(data)

    @property
    def order(self):
        return [row[1].replace("␇", "\x07") for row in self.rows["ranking"] if row]
