"""An integration that stands in for an LLM agent: its action calls one tool."""

from homeassistant.core import SupportsResponse
from homeassistant.helpers import llm


async def async_setup(hass, config):
    async def call_tool(call):
        caller = llm.LLMContext("llm_caller", call.context, "en", "conversation", None)
        api = await llm.async_get_api(hass, llm.LLM_API_ASSIST, caller)
        result = await api.async_call_tool(
            llm.ToolInput(call.data["tool"], call.data["arguments"])
        )
        return result.data

    hass.services.async_register(
        "llm_caller", "call", call_tool, supports_response=SupportsResponse.ONLY
    )
    return True
