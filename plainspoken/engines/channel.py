"""The noisy channel by itself (Honal and Schultz 2005)."""

from __future__ import annotations

from plainspoken.channel.decoder import ChannelEngine
from plainspoken.channel.model import Channel
from plainspoken.core.engine import EngineOptions
from plainspoken.core.store import Model


def load(model: Model, options: EngineOptions) -> ChannelEngine:
    return ChannelEngine(Channel.from_model(model), options)
