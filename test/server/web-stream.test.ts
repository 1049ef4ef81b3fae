import { renderToWeb } from './support/render';
import { testStreaming } from './support/streaming-suite';

testStreaming(renderToWeb);
