"""The time that llama.cpp takes for a mask under each of several GBNF files.

    python benchmarks/masks.py FOLDER MODEL.gguf SENTENCES A.gbnf B.gbnf ...

FOLDER holds llama.cpp's shared libraries. A mask is timed before each token of each sentence, and after the
last, under one file after the other. Only the model's vocabulary is used.
"""

import ctypes
import statistics
import sys
import time
from collections.abc import Iterator
from ctypes import POINTER, byref, c_bool, c_char_p, c_float, c_int32, c_int64, c_size_t, c_void_p
from pathlib import Path
from typing import Any


class _Parameters(ctypes.Structure):
    """Room for `llama_model_params`, which is only handed back."""

    _fields_ = (("bytes", c_int64 * 64),)


class _Candidate(ctypes.Structure):
    _fields_ = (("id", c_int32), ("logit", c_float), ("p", c_float))


class _Candidates(ctypes.Structure):
    _fields_ = (("data", POINTER(_Candidate)), ("size", c_size_t), ("selected", c_int64), ("sorted", c_bool))


_SILENT = ctypes.CFUNCTYPE(None, c_int32, c_char_p, c_void_p)(lambda *_: None)


class Llama:
    def __init__(self, folder: Path, model: str) -> None:
        self._library = ctypes.CDLL(str(min(folder.glob("libllama.*so*"))))
        self._call("llama_log_set", None, _SILENT, None)
        self._call("ggml_backend_load_all_from_path", None, bytes(folder))
        parameters = self._call("llama_model_default_params", _Parameters)
        loaded = self._call("llama_model_load_from_file", c_void_p, model.encode(), parameters)
        self._vocabulary = c_void_p(self._call("llama_model_get_vocab", c_void_p, c_void_p(loaded)))
        size = self._call("llama_vocab_n_tokens", c_int32, self._vocabulary)
        self._all = (_Candidate * size)(*(_Candidate(token) for token in range(size)))

    def _call(self, name: str, result: Any, *arguments: Any) -> Any:
        function = getattr(self._library, name)
        function.restype = result
        return function(*arguments)

    def _tokens(self, text: bytes) -> list[int]:
        found = (c_int32 * (len(text) + 1))()
        count = self._call(
            "llama_tokenize", c_int32, self._vocabulary, text, len(text), found, len(found), False, False
        )
        return [*found[:count], self._call("llama_vocab_eos", c_int32, self._vocabulary)]

    def masks(self, grammar: bytes, sentence: str) -> Iterator[tuple[float, frozenset[int]]]:
        """The CPU seconds of each mask along the sentence, and the tokens that it allows."""
        sampler = c_void_p(
            self._call("llama_sampler_init_grammar", c_void_p, self._vocabulary, grammar, b"root")
        )
        if not sampler:
            sys.exit("llama.cpp refuses the grammar")
        for token in self._tokens(sentence.encode()):
            data = type(self._all).from_buffer_copy(self._all)
            began = time.process_time()
            self._call("llama_sampler_apply", None, sampler, byref(_Candidates(data, len(data), -1, False)))
            seconds = time.process_time() - began
            logits = memoryview(bytes(data)).cast("f")[1::3]
            allowed = frozenset(number for number, logit in enumerate(logits) if logit == 0)
            if token not in allowed:
                sys.exit(f"the grammar does not have the sentence {sentence!r}")
            yield seconds, allowed
            self._call("llama_sampler_accept", None, sampler, token)
        self._call("llama_sampler_free", None, sampler)


def main(folder: str, model: str, sentences: str, *grammars: str) -> None:
    llama = Llama(Path(folder).resolve(), model)
    masks: dict[str, list[tuple[float, frozenset[int]]]] = {file: [] for file in grammars}
    for sentence in Path(sentences).read_text("utf-8").splitlines():
        for file in grammars:
            masks[file] += llama.masks(Path(file).read_bytes(), sentence)
    for file, found in masks.items():
        times = [1000 * seconds for seconds, _ in found]
        same = sum(own[1] == first[1] for own, first in zip(found, masks[grammars[0]]))
        print(
            f"{file}: {len(times)} masks, mean {statistics.mean(times):.1f} ms, median "
            f"{statistics.median(times):.1f} ms, worst {max(times):.1f} ms; {same} as under the first file"
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
