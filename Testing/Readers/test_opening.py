"""The readers in ParaView: paths, names, zones, messages and the host's locale."""
import locale
import os
import subprocess
from unittest import mock

from support import SQUARE, Case, main, opened, points, simple, update


def height(x):
    return x[:, 1]


class Opening(Case):
    def test_any_path_and_letter_case(self):
        for name in "a.su2", "aile côté 1.SU2", "b.Su2":
            mesh = opened(self.written(name, SQUARE))
            self.assertEqual(list(mesh.blocks), ["cells", "floor", "lid"])
            self.assert_distance(mesh, height, WallBlocks=["//floor"])
        self.assert_distance(mesh, height, WallIds=[1])

    def test_each_name_can_be_chosen_alone(self):
        for floor, lid, selector in [("пол", "верх", "//_1"), ("a 1", "a1", "//a1_1"),
                                     ("far field", "lid", "//farfield"),
                                     ("dataset", "lid", "//dataset_")]:
            with self.subTest(floor):
                text = SQUARE.replace("floor", floor).replace("lid", lid)
                mesh = opened(self.written("a.su2", text))
                self.assertEqual(mesh.messages, [])
                self.assertTrue(list(mesh.blocks)[1].startswith(floor))
                self.assert_distance(mesh, height, WallBlocks=[selector])

    def test_the_way_passes_from_zone_to_zone(self):
        zone = ("IZONE= {0}\nNDIME= 2\nNELEM= 1\n9 0 1 2 3\nNPOIN= 4\n0 {0}\n1 {0}\n1 {1}\n0 {1}\n"
                "NMARK= 2\nMARKER_TAG= low\nMARKER_ELEMS= 1\n3 0 1\n"
                "MARKER_TAG= high\nMARKER_ELEMS= 1\n3 2 3\n")
        mesh = opened(self.written("a.su2", "NZONE= 2\n" + zone.format(1, 2) + zone.format(2, 3)))
        self.assertEqual(list(mesh.blocks), [f"zone_{number}/{name}" for number in (1, 2)
                                             for name in ("cells", "low", "high")])
        self.assert_distance(mesh, lambda x: x[:, 1] - 1, WallBlocks=["//zone_1/low"])

    def test_a_failure_is_one_error_and_leaves_no_old_blocks(self):
        reader = opened(self.written("good.su2", SQUARE)).proxy
        for path, words in [(self.written("bad.su2", SQUARE.replace("0.5", "0,5")), "line 9"),
                            (self.written("empty.su2", ""), "empty"),
                            (self.folder / "absent.su2", "cannot be opened"),
                            (self.folder, "a folder")]:
            reader.FileName = str(path)
            result = update(reader)
            self.assertEqual((len(result.messages), result.blocks), (1, {}), result.messages)
            self.assertIn(words, result.messages[0])
            self.assertIn(str(path), result.messages[0])

    def test_a_host_with_decimal_commas(self):
        subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", self.folder / "comma"],
                       check=True)
        reader = simple.OpenDataFile(str(self.written("a.su2", SQUARE)))
        self.addCleanup(locale.setlocale, locale.LC_NUMERIC, "C")
        with mock.patch.dict(os.environ, LOCPATH=str(self.folder)):
            locale.setlocale(locale.LC_NUMERIC, "comma")
        mesh = update(reader)
        self.assertEqual(locale.localeconv()["decimal_point"], ",")
        self.assertEqual(list(height(points(mesh.blocks["lid"]))), [0.12345678901234567, 0.5])


main()
