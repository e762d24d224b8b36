"""Makes a case that fails show what differs."""

import pytest

pytest.register_assert_rewrite("tests.exchange.sheets.cases")
