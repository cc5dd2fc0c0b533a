"""Slack's three-step upload: ask for a URL, send the bytes there, and complete."""

from dataclasses import dataclass


@dataclass
class _UploadedFile:
    length: int
    refusals_left: int
    content: bytes | None = None
    complete: bool = False


class Uploads:
    """Slack processes a file after the upload, and until then refuses messages that show it.

    Here that lasts for the first `refusals` tries.
    """

    def __init__(self) -> None:
        self.refusals = 1
        self._files: dict[str, _UploadedFile] = {}

    def __len__(self) -> int:
        return len(self._files)

    def __getitem__(self, file_id: str) -> bytes:
        return self._files[file_id].content or b""

    def clear(self) -> None:
        """Delete every file's content, as a retention policy might."""
        for file in self._files.values():
            file.content = None

    def begin(self, length: int) -> str:
        file_id = f"F{len(self._files):010}"
        self._files[file_id] = _UploadedFile(length, self.refusals)
        return file_id

    def receive(self, file_id: str, content: bytes) -> bool:
        file = self._files.get(file_id)
        if file is None or file.complete or len(content) != file.length:
            return False
        file.content = content
        return True

    def complete(self, file_id: str) -> bool:
        """Finish an upload. False if it has no content, or is already finished."""
        file = self._files.get(file_id)
        if file is None or file.complete or file.content is None:
            return False
        file.complete = True
        return True

    def may_show(self, file_id: str) -> bool:
        file = self._files.get(file_id)
        if not (file and file.complete and self[file_id].startswith(b"\x89PNG")):
            return False
        file.refusals_left -= 1
        return file.refusals_left < 0
