export { readStory } from "./story";
export { NO_STYLES, readStyles } from "./styles";
export { relatedParts } from "./xml";
