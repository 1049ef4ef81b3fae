import { renderToNode } from './support/render';
import { testStreaming } from './support/streaming-suite';

testStreaming(renderToNode);
