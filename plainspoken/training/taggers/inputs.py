"""What training takes besides the corpus: from the user's files, or else from the language's bundled model."""

from __future__ import annotations

from plainspoken.core.engine import TrainingJob
from plainspoken.core.errors import OptionError
from plainspoken.core.store import MANIFEST, RESOURCES, open_model
from plainspoken.taggers.crf import clusters, phrase_table
from plainspoken.taggers.features import pos
from plainspoken.training.corpora.conllu import tagged_speech
from plainspoken.training.corpora.fluent import read_parallel
from plainspoken.training.taggers.clusters import cluster, read_vectors
from plainspoken.training.taggers.phrase_table import from_moses, from_parallel
from plainspoken.training.taggers.pos import train_perceptron


def _given_or_bundled(job: TrainingJob, name: str) -> dict[str, bytes]:
    """A recipe gives its parts in `options.parts`, so that it never builds on an earlier model."""
    if job.options.parts is not None:
        files = job.options.parts
    else:
        folder = RESOURCES / job.language / "crf"
        files = open_model(folder).files if job.language.isalpha() and (folder / MANIFEST).exists() else {}
    return {name: files[name]} if name in files else {}


def tagger_files(job: TrainingJob) -> dict[str, bytes]:
    if path := job.options.tagged_text:
        return {pos.FILE: train_perceptron(tagged_speech(path, job.language))}
    return _given_or_bundled(job, pos.FILE)


def semantic_files(job: TrainingJob) -> dict[str, bytes]:
    files = _given_or_bundled(job, clusters.FILE) | _given_or_bundled(job, phrase_table.FILE)
    vectors, table, parallel = job.options.word_vectors, job.options.phrase_table, job.options.parallel_text
    if table and parallel:
        raise OptionError("a phrase table is derived from parallel text; give only one of the two")
    if vectors:
        files[clusters.FILE] = cluster(*read_vectors(vectors, job.language))
    if table:
        files[phrase_table.FILE] = from_moses(table, job.language)
    if parallel:
        files[phrase_table.FILE] = from_parallel(read_parallel(parallel), job.language)
    return files
