"""The Preferences dialog. Each choice takes effect as it is made."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QWidget

from bondstudio.ui.base.preferences import OPTIONS, Preferences


class PreferencesDialog(QDialog):
    """A list for each of the UserChoices, in `boxes` by name."""

    def __init__(self, parent: QWidget, preferences: Preferences) -> None:
        super().__init__(parent)
        self.setWindowTitle("Preferences")
        self._preferences = preferences
        self.boxes: dict[str, QComboBox] = {}
        form = QFormLayout(self)
        for name, (text, labels) in OPTIONS.items():
            box = self.boxes[name] = QComboBox()
            box.setAccessibleName(text)
            box.addItems(list(labels.values()))
            box.setCurrentText(labels[getattr(preferences.choices, name)])
            box.currentIndexChanged.connect(self._chosen)
            form.addRow(text, box)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        form.addRow(buttons)

    def _chosen(self) -> None:
        values: dict[str, Any] = {
            name: list(OPTIONS[name][1])[box.currentIndex()] for name, box in self.boxes.items()
        }
        self._preferences.choose(replace(self._preferences.choices, **values))
