"""The patterns of the sentences that ask about alerts or dismiss them.

| Slot | Stands for |
|---|---|
| TARGET | One of our lights, or an area's. |
| NAME | An alert's name, or a part of it. |
| ALARM | A NAME that may be followed by "alarm". |
| TOPIC | A NAME in a remark such as "I've seen the leak". |
| PLACE | A light's name in a remark such as "I've checked the mailbox". |
"""

from . import vocabulary
from .patterns import any_of

RULES = vocabulary.RULES | {
    "NOUN": any_of(vocabulary.ALERT_NOUNS),
    # On their own, notifications and warnings are more likely a phone's or a storm's.
    "ALERTS": "[active|current|open|new|other|outstanding|pending]"
    " [light|led|indicator] (alert|alerts)",
    "NAMED": "THE (NAME NOUN|NOUN [about|for|called|named] [the] NAME|ALARM alarm)",
    "ON_THE_LIGHTS": "(on|for) [any of] THE (lights|leds|indicators)",
    # "blinking red", as in "the blinking red light"
    "LOOK": "[DOING|glowing|lit|steady|solid] [COLOR [blinking|flashing]]",
    "SUBJECT": "THE LOOK [[light|led] (on|of) the] TARGET",
    "LIT": "(lit [up]|glowing|glow|illuminated|shining|(light|lighting|lights) up)",
    "SHOWING": "(EFFECT [COLOR]|[LIT|showing] COLOR [and (blinking|flashing)]|LIT)",
    # The verbs between a light and what it shows: "the light keeps blinking".
    "LINK": "[is|are|has|have] [still|suddenly|just] [been|keep|keeps|start|started"
    "|to|showing|go|going|gone|went|turn|turned|come|came|stay|staying|being]",
    "NOW": "[right now|at the moment|currently|today]",
    "ASK": "[tell me|do you know|explain [to me]|check|know|let me know|find out"
    "|any idea|i wonder|i'm wondering]",
    "WHAT": "(what [exactly] [is|are|was]|what's|whats)",
    "WHY": "ASK (why [exactly] [is|are|was|does|do|did|has|would]|why's|how come"
    "|WHAT (making|causing)|what (makes|made|causes|caused)"
    "|(WHAT the|is there a) reason [why|that|for])",
    "WHEN": "ASK (what does it mean|what it means) (when|if|that)",
    "MEAN": "(mean|means|meaning|indicate|indicates|indicating|signal|signaling"
    "|signalling|signify|stand for|say|saying|show|showing|[all] about|supposed to mean"
    "|[trying to] (tell|telling|warn|warning|alert|alerting) (me|us) [about|of|to]"
    "|warning about|trying to say)",
    "WRONG": "(wrong|up|going on|happening|the matter|the problem|the issue|the deal)",
    "WHICH": "ASK (what|what's|who|(which|what) (sensor|sensors|door|window|device"
    "|rule|alert|one|room))",
    "CAUSED": "[is|was|has] (triggered|triggering|caused|causing|tripped|raised"
    "|activated|(set|setting) off|turned on|behind|responsible for|detected|reported"
    "|reporting|detecting)",
    "SET": "[is|has] (set|setting)",
    "DISMISS": "(dismiss|acknowledge|ack)",
    "CLEAR": "[you can] (DISMISS|clear [out]|cancel|stop|end|remove|delete|silence"
    "|mute|reset|ignore|get rid of)",
    "TURN": "[you can] (turn|switch|shut)",
    "SEEN": "(i|we|i've|we've|i have|we have) [already] (seen|saw|know about)",
    "DEALT_WITH": "((SEEN|i'm aware of|(i|we|i've|we've|i have|we have) [already|just]"
    " (got|checked|fixed|collected|picked up|emptied|fetched|handled|dealt with"
    "|taken care of|took care of)) (THE (TOPIC [NOUN|alarm]|PLACE)|it|that) [already]"
    "|THE TOPIC (is|has been) (fixed|handled|dealt with|collected|taken care of)"
    "|i know|got it|i'm on it)",
}
# What may end a question. Where it names none of our lights, that cannot be a wildcard:
# "why is the light blinking on my router" is not ours.
ANY_ENDING = "[{more}]"
KNOWN_ENDING = "[COLOR] [SPEED] [like that|so much|at me|all the time] NOW"

QUESTION = "HELLO BODY BYE"
# "I've seen the leak, so stop blinking"
DISMISSAL = "HELLO [DEALT_WITH [so] [please] [can you]] BODY BYE [DEALT_WITH]"
DISMISSAL_AFTER_REMARK = "HELLO DEALT_WITH [so] [please] [can you] BODY BYE"

# Questions about all alerts
ANY_ALERTS = (
    "(([(is|are) there [still|currently]|do (i|we) have|[have (i|we)] got|did i miss"
    "|ASK (if|whether) there (is|are)|check for|are|is] (any|an) ALERTS"
    " [active|showing]|ASK (what|which|how many) ALERTS [(is|are) [currently|still]"
    " [there|active|showing|going off]|do (i|we) have|have (i|we) got|there are]"
    "|(ASK WHAT|list|read [me|out]|(show|give) me|tell me [about]|check [for]|explain)"
    " [a (list|summary|rundown) of] THE ALERTS [about|for|is|are])"
    "|(is|are) any [of the] (light|lights|leds|indicators) showing [an|any] ALERTS"
    "|ASK (what [does|do] THE ALERTS [mean|means]|why is there an alert)"
    "|WHICH (CAUSED THE ALERTS|SET THE ALERTS off))"
)
ANYTHING_WRONG = (
    "(([is [there]|ASK (if|whether) [there's|there is]] (anything|something) [is]"
    " (wrong|the matter|amiss)"
    "|ASK (is|if) everything [is] (ok|okay|alright|all right|fine))"
    " [at home|(in|with|around) the house|here] NOW)"
)

# Questions about a light. Each use of SUBJECT makes the templates longer, so questions
# share one where they can, although that also lets through some that nobody would ask.
WHY_BLINKING = "WHY THE [COLOR] TARGET LINK [SPEED|COLOR and] EFFECT MORE"
WHY_ANYTHING = "WHY SUBJECT [{more}]"
WHY_ON = (
    "(WHY|WHEN|WHICH turned) THE [COLOR] TARGET LINK [lit|glowing|showing|switched]"
    " (on|active) NOW"
)
WHAT_CAUSES_IT = (
    "(WHY|WHEN|WHICH (CAUSED|SET|turned|[is] (making|made|makes|lighting [up]|keeping))"
    "|ASK WHAT the (meaning|cause) of) SUBJECT [LINK SHOWING|NOUN] [off] NOW"
)
WHAT_IT_MEANS = (
    "ASK (WHAT|what (does|do)|is|are|does|do) SUBJECT [is|are] [being] [SHOWING|on]"
    " ((MEAN|for) NOW|(because|due to|mean|indicate|indicating|[trying to]"
    " (tell|telling|warn|warning) (me|us)) [something|anything] MORE)"
)
WHAT_IT_HAS = (
    "([(what|which) ALERTS] (does|do|is|are) THE TARGET (have|showing) (an|any) ALERTS"
    "|(what|which) (ALERTS|status) (does|do|is|are) THE TARGET (have|showing|show)"
    "|WHAT THE TARGET ALERTS)"
)
# For a name without "light". "What is the weather for today" must not fit this.
WHAT_THE_NAME_MEANS = (
    "ASK (what does [the] (DOING [COLOR]|COLOR [DOING]) mean (on|for) THE TARGET"
    "|(WHAT|what does) THE TARGET [being] [lit [up]|on|DOING]"
    " (mean|indicate|indicating|(telling|trying to tell) (me|us)))"
)
# "The status light is blinking. What's going on?"
REMARK_THEN_QUESTION = (
    "[(i see|i can see|i noticed|i notice) [that]|there's|there is] [a] SUBJECT"
    " [LINK (SHOWING|on)] NOW [and|so] ASK (why [is that]|how come"
    "|WHAT (WRONG|(that|it) [about|for]|causing (it|that))|what happened"
    "|what [does] (it|that|this) (mean|means)|is (something|anything) wrong"
    "|does (it|that|this) mean|what (for|caused it|triggered it|set it off)"
    "|should i (worry|be worried)) MORE"
)
WHAT_IS_WRONG = (
    "ASK ((WHAT [WRONG]|is [there] (anything|something) WRONG|is there a problem"
    "|is everything (ok|okay)) with|explain|tell me about"
    "|should i (worry|be worried|be concerned) about) SUBJECT [DOING]"
)

# Questions about a named alert
ABOUT_THE_ALERT = (
    "(ASK (is|if|whether|what does|WHAT|where [is|does|did]|where's)|WHY|WHICH SET)"
    " NAMED [is] [still] (active|showing|there|on|going|[going|go] off"
    "|mean|means|about|for|[coming|come] from)"
    "|(ASK WHAT [the (cause|source|reason|meaning|status) (of|for)]"
    "|tell me [more] about|explain|why (is there|do i have) [still] (a|an)"
    "|WHICH CAUSED|where is|where's|is there [still] (a|an)) NAMED"
)
# This needs the whole name: "where is the car" is not about the alert "Car charged".
ABOUT_ITS_CAUSE = (
    "(WHICH CAUSED|ASK (where [is]|where's)) (the|a) NAME [is] [coming from]"
    "|is the NAME still active"
)
# "The mail light" is whichever light has the alert Mail.
ABOUT_ITS_LIGHT = (
    "WHY THE NAME light LINK (SHOWING|on) NOW|ASK what does THE NAME light mean"
)

# Questions that name nothing, and so are ours only while an alert or effect shows
WHAT_IS_THAT = (
    "ASK (WHAT [[WRONG] with]|what does|explain|tell me about)"
    " THE (DOING [COLOR]|COLOR [DOING]) (light|led|indicator|alert|warning) [MEAN|for]"
    "|ASK (WHAT|what does) THE [COLOR] DOING [COLOR] (mean|means|about|for)"
    "|what does COLOR mean|(why [is|does]|why's) (it|something) LINK DOING [COLOR]"
    "|ASK (WHAT|is anything|(which|what) (light|lights|led|leds) (is|are))"
    " DOING [COLOR]|(which|what) (indicator lights|indicators|leds) are (lit|on)"
    "|WHICH (CAUSED (it|that|this|the warning|the DOING)|SET (it|that|this) off)"
    "|ASK (what is|what's|whats) (wrong|the matter|the problem) NOW"
    "|[are there|is there|do (i|we) have] (any|a) [active] (problem|problems|issues"
    "|warnings) NOW"
    "|([is there|does] anything [that]|what) (needs|need) [my|our] attention"
    "|[is there] anything (i|we) (should|need to) know [about]"
)
WHAT_IS_THE_ALARM = (
    "WHICH (CAUSED the alarm|SET the alarm off)|WHY the alarm [is] (going off|on)"
    "|WHAT the alarm (for|about)"
)

# Dismissals
CLEAR_NAMED_ON_LIGHT = "CLEAR NAMED [on|from] THE TARGET"
CLEAR_ON_LIGHT = "CLEAR THE LOOK ALERTS [on|for|from] THE TARGET"
CLEAR_ALARM_ON_LIGHT = (
    "(CLEAR|TURN off) THE ((warning|warnings|alarm) (on|from) THE TARGET|TARGET alarm)"
)
CLEAR_BY_WHOLE_NAME = "CLEAR THE NAME NOUN"
CLEAR_LIGHT_ALERT = "CLEAR THE TARGET NOUN"
SILENCE_LIGHT = "[you can] (silence|mute|reset) THE [DOING] [COLOR] TARGET"
DISMISS_LIGHT = (
    "[you can] (DISMISS|clear) [(whatever is|whatever's|what's) on]"
    " THE [DOING] [COLOR] TARGET"
)
CLEAR_NAMED = (
    "(CLEAR|SEEN) NAMED [[from] (blinking|flashing)]"
    "|mark NAMED as (read|seen|acknowledged|dismissed|handled|done)"
)
TURN_OFF_NAMED = (
    "TURN (off THE (NAME NOUN|ALARM alarm)|THE (NAME NOUN|ALARM alarm) off)"
)
CLEAR_IN_AREA = "CLEAR THE TARGET alerts"
DISMISS_BY_BARE_NAME = (
    "[you can] (DISMISS|stop (warning|alerting|telling|reminding) (me|us) about"
    "|stop DOING (about|for)|shut up about) THE NAME|NAME (acknowledged|dismissed)"
)
SEEN_BY_WHOLE_NAME = "SEEN the NAME|mark the NAME as (read|seen|acknowledged|dismissed)"
CLEAR_ITS_LIGHT = "[you can] (DISMISS|clear|silence|reset) THE NAME light"
CLEAR_ALL = "(CLEAR|SEEN) (THE|both) ALERTS"
# After a remark such as "I've got the mail", these can only mean a dismissal.
DONE_WITH_LIGHT = (
    "(TURN off|CLEAR [DOING]) THE TARGET [[from] DOING]|TURN THE TARGET off"
    "|make THE TARGET stop [DOING]"
)
DONE_WITH_IT = (
    "CLEAR (it|that|THE (light|led|NOUN|alarm))|TURN (it off|off THE (NOUN|alarm))"
    "|(make it|you can) stop"
)

# Dismissals that name nothing, and so are ours only while an alert or effect shows
DISMISS_IT = (
    "[you can] DISMISS (it|that|this|them [all]|all|everything|THE (warning|warnings))"
    "|acknowledge|acknowledged|alert acknowledged"
    "|CLEAR THE (DOING [COLOR]|COLOR [DOING]) (alert|warning|light|led|indicator)"
    "|DISMISS THE COLOR one"
    "|TURN (off THE (alert|[COLOR] DOING [COLOR] (light|led))|THE alert off)"
    "|mark (it|THE ALERTS) as (seen|acknowledged)"
)
STOP_BLINKING = (
    "(CLEAR|no more|TURN off) THE [COLOR] DOING [COLOR]|TURN THE DOING off"
    "|[you can] stop (DOING THE [COLOR] (light|led)|THE DOING [COLOR] (light|led)"
    "|(it|THE [COLOR] (light|led)) [from] DOING)"
    "|make ((it|THE [COLOR] (light|led)) stop DOING|THE DOING [COLOR] [light|led] stop)"
)
